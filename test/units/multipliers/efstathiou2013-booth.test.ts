import { expect, test } from "vitest";
import { weightedBoothMac, weightedBoothMultiplier } from "../../../src/units/multipliers/efstathiou2013-booth.ts";
import { rowsIn, trace } from "../support.ts";
import { digitsIn } from "./booth-digits.ts";

test.each([
  [105, 90, 8, [-2, -1, 2, 1], [44, 89, 50, 101], 1, 165, 198],
  [256, 202, 8, [1, -2, 1, -1], [0, 248, 15, 192], 2, 107, 55],
  [7, 32, 5, [-1, 0, 0], [24, 29, 16], 21, 31, 26],
])("%i · %i at n = %i", (a, b, n, digits, rows, z, nb, product) => {
  const traced = trace(weightedBoothMultiplier, { n }, {}, a, b);
  expect(digitsIn(traced)).toEqual(digits);
  expect(rowsIn(traced, "partial products")).toEqual(rows);
  expect([traced["correction rows: Z"], traced["correction rows: NB"], traced.y]).toEqual([z, nb, product]);
});

test("an addend of 2^n: 105 · 90 + 256 modulo 257", () => {
  const traced = trace(weightedBoothMac, { n: 8 }, {}, 105, 90, 256);
  expect(rowsIn(traced, "partial products")).toEqual([44, 89, 50, 101]);
  expect([traced["correction rows: Z"], traced["addend row"], traced.y]).toEqual([1, 255, 197]);
});

test.each([
  [0, 32, 5],
  [0, 0, 4],
])("%i · %i at n = %i is 0", (a, b, n) => {
  expect(trace(weightedBoothMultiplier, { n }, {}, a, b).y).toBe(0);
  expect(trace(weightedBoothMac, { n }, {}, a, b, 9).y).toBe(9);
});

test("the row for digit +2 inverts the bit that wraps", () => {
  const traced = trace(weightedBoothMultiplier, { n: 4 }, {}, 0, 0b1011);
  expect([digitsIn(traced)[0], rowsIn(traced, "partial products")[0]]).toEqual([2, 1]);
});

test("n = 2 is refused, as it has no digit 1", () => {
  expect(() => trace(weightedBoothMultiplier, { n: 2 }, {}, 0, 2)).toThrow("needs n from 3");
});
