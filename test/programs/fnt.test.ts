import { expect, test } from "vitest";
import { noise } from "../support.ts";
import { cyclicConvolution } from "./references.ts";
import { runner, slowMachine } from "./runner.ts";

const fnt = runner("fnt");

/** One set with the channel of 65537, and the narrowest machines without it. */
const sets = ["three:n=16", "three:n=11", "binary:w=18,acc=33"];

test.each([
  [1, 1],
  [2, 1],
  [3, 3],
  [5, 1],
  [4, 7],
  [9, 8],
  [9, 9],
  [3, 16],
  [100, 37],
  [256, 256],
])("lengths %i and %i give the cyclic convolution", (xLength, hLength) => {
  const [x, h] = [noise(xLength, 18), noise(hLength, 18, 2)];
  for (const moduli of sets) expect(fnt({ x, h }, {}, { moduli }).outputs).toEqual({ y: cyclicConvolution(x, h) });
});

test.each(sets)("reduces any 32-bit input, and reaches both 0 and 65536, on %s", (moduli) => {
  const x = [-(2 ** 31), 2 ** 31 - 1, 65537, -1, 65536, 32768, -32768, 32769];
  const y = [32768, 32768, 0, 65536, 65536, 32768, 32769, 32769];
  expect(fnt({ x, h: [1] }, {}, { moduli }).outputs).toEqual({ y });
  expect(fnt({ x, h: x }, {}, { moduli }).outputs).toEqual({ y: cyclicConvolution(x, x) });
});

test.each([
  ...[...sets, "four:n=8,k=8", "complex:n=8,k=8", "65537", "251,253,255,256,257"].map((moduli) => ({ moduli })),
  slowMachine,
])("runs on the gates of %o", (machine) => {
  const [x, h] = [noise(11, 20), noise(5, 20, 2)];
  expect(fnt({ x, h }, {}, { ...machine, engine: "gate" }).outputs).toEqual({ y: cyclicConvolution(x, h) });
});

test("its cost grows as N log N, not as N squared", () => {
  const cycles = (length) => fnt({ x: noise(length, 16), h: noise(length, 16) }).cycles;
  expect(cycles(1024) / cycles(256)).toBeLessThan(5);
});

test("overflows on a set that is too small", () => {
  expect(fnt({ x: noise(8, 16), h: noise(8, 16, 2) }, {}, { moduli: "three:n=8" }).status).toBe("overflow");
});

test.each([
  [{ x: [], h: [1] }, "x and h need at least one value each"],
  [{ x: { values: [1], fractionBits: 15 }, h: [1] }, "x has fractions"],
  [{ x: [1], h: { values: [1], fractionBits: 15 } }, "h has fractions"],
  [{ x: new Int32Array(8193), h: [1] }, "the longer input has 8193 values"],
  [{ x: [1], h: new Int32Array(131072) }, "the longer input has 131072 values"],
])("refuses bad input %#", (inputs, message) => {
  expect(() => fnt(inputs)).toThrow(message);
});
