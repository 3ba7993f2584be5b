import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../../src/cli/server.ts";
import { workbenchSite } from "../../src/cli/site.ts";
import { rns, scratch } from "../support.ts";

async function served() {
  const server = await serve(workbenchSite(), 0);
  onTestFinished(() => server.close());
  const { address, port } = server.address();
  // `fetch` would tidy the path before sending it.
  const ask = async (path, method = "GET") => {
    const [response] = await once(request({ host: address, port, path, method, agent: false }).end(), "response");
    return { status: response.statusCode, type: response.headers["content-type"], body: await text(response) };
  };
  return { address, port, ask };
}

test("the server is on loopback, and has every file that the page names", async () => {
  const { address, ask } = await served();
  expect(address).toBe("127.0.0.1");
  const { body, type } = await ask("/?from=mail");
  expect(type).toContain("text/html");
  const named = Array.from(body.matchAll(/(?:src|href)="(.*?)"/g), ([, path]) => ask(`/${path}`));
  expect((await Promise.all(named)).map(({ status, type }) => `${status} ${type.split(";")[0]}`)).toEqual([
    "200 image/svg+xml",
    "200 text/css",
    "200 text/javascript",
  ]);
});

test("it serves nothing else", async () => {
  const { ask } = await served();
  const paths = [
    "/../rns.js",
    "/assets/../../../package.json",
    "/%2e%2e/rns.js",
    "/yosys/../package.json",
    "/assets/",
    "/%",
    "/constructor",
  ];
  for (const path of paths) expect([path, (await ask(path)).status]).toEqual([path, 404]);
  expect((await ask("/", "PUT")).status).toBe(405);
});

test("a port that is taken is named, with what to do", async () => {
  const { port } = await served();
  const { code, err } = await rns("web", "--port", String(port));
  expect(code).toBe(2);
  expect(err).toMatch(new RegExp(`port ${port} is taken.*\n.*--port`));
});

test("an export replaces an earlier one, and no page of the user's", async () => {
  const [ours, theirs] = [scratch(), scratch()];
  ours("index.html", '<meta name="generator" content="rns-dsp" /> of old');
  ours("notes.txt", "kept");
  expect((await rns("web", "--export", ours())).code).toBe(0);
  expect(readFileSync(ours("index.html"), "utf8")).toBe(readFileSync("dist/web/index.html", "utf8"));
  expect(readFileSync(ours("notes.txt"), "utf8")).toBe("kept");
  expect(readFileSync(ours("licences.txt"), "utf8")).toContain("@codemirror/view");

  theirs("index.html", "my course");
  const { code, err } = await rns("web", "--export", theirs());
  expect([code, readFileSync(theirs("index.html"), "utf8"), existsSync(theirs("assets"))]).toEqual([
    2,
    "my course",
    false,
  ]);
  expect(err).toContain("index.html is not from an earlier export");
});
