import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";

test("the built command waits for a pipe whose writer is slow", async () => {
  const child = spawn(process.execPath, [
    "dist/rns.js",
    "run",
    "fir",
    "--in",
    "x=-",
    "--in",
    "h=1,1",
    "--out",
    "y=-",
    "-q",
  ]);
  const [output, errors, closed] = [text(child.stdout), text(child.stderr), once(child, "close")];
  // More than a pipe holds, so the write ends only once the command is reading. It then finds the pipe empty.
  await new Promise((resolve) => child.stdin.write(`1\n2\n#${" ".repeat(2 ** 20)}\n`, resolve));
  await new Promise((resolve) => setTimeout(resolve, 100));
  child.stdin.end("3\n");
  expect([await output, await errors, (await closed)[0]]).toEqual(["1\n3\n5\n", "", 0]);
});
