import { execFileSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll } from "vitest";

/** One Chromium for a file's tests. The function returned gives it. */
export function sharedBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    const executablePath = process.env.RNS_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  }, 120_000);
  afterAll(() => browser?.close());
  return () => browser;
}
