import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { Io } from "../src/cli/io.ts";
import { main } from "../src/cli/main.ts";
import { Random } from "../src/math/random.ts";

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

export function kernel(name: string): string {
  return readFileSync(new URL(`../programs/${name}.s`, import.meta.url), "utf8");
}

/** Seeded signed integers of the given width. */
export function noise(count: number, bits: number, seed = 1): number[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => random.index(2 ** bits) - 2 ** (bits - 1));
}

/** The FIR filter's definition, in BigInt. */
export function convolve(x: ArrayLike<number>, h: number[], shift: number): number[] {
  const [samples, taps] = [Array.from(x, BigInt), h.map(BigInt)];
  return samples.map((_, i) => {
    const sum = taps.reduce((total, tap, k) => (k <= i ? total + tap * samples[i - k] : total), 0n);
    return Number((2n * sum + (1n << BigInt(shift))) >> BigInt(shift + 1));
  });
}

/** A mono 16-bit WAV. */
export function wav16(samples: number[], rate = 8000): Buffer {
  const header = Buffer.from("RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0........\x02\0\x10\0data....", "latin1");
  header.writeUInt32LE(36 + 2 * samples.length, 4);
  header.writeUInt32LE(rate, 24);
  header.writeUInt32LE(2 * rate, 28);
  header.writeUInt32LE(2 * samples.length, 40);
  return Buffer.concat([header, Buffer.from(Int16Array.from(samples).buffer)]);
}

/** The samples of a 16-bit WAV with the plain 44-byte header. */
export function samplesOf(wav: Buffer): number[] {
  return Array.from({ length: (wav.length - 44) / 2 }, (_, index) => wav.readInt16LE(44 + 2 * index));
}
