import { execFileSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";

/** The one on the path, or the one that RNS_CHROMIUM names. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.RNS_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-background-networking"] });
}
