import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { Io } from "../src/cli/io.ts";
import { main } from "../src/cli/main.ts";

export * from "./signals.ts";

/** Runs the command line in this process. */
export async function rns(...argv: string[]) {
  return rnsWith({}, ...argv);
}

export async function rnsWith({ input = "", terminal = false }, ...argv: string[]) {
  const [out, err] = [[], []];
  const stream = (pieces) => ({ write: (data) => pieces.push(Buffer.from(data)), isTTY: terminal });
  const code = await main(argv, new Io(stream(out), stream(err), () => Buffer.from(input)));
  const bytes = Buffer.concat(out);
  return {
    code,
    bytes,
    out: bytes.toString(),
    err: Buffer.concat(err).toString(),
    get json() {
      return JSON.parse(bytes.toString());
    },
  };
}

/** A folder that lasts for one test. The function returned gives a path in it, and writes the file if given contents. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "rns-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "", contents?: string | Uint8Array) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}
