import { expect, test } from "vitest";
import { tabulatedBoothMultiplier as multiplier } from "../../../src/units/multipliers/beuchat2004-mul-booth.ts";
import { rowsIn, trace } from "../support.ts";

test("119 · 87 modulo 257", () => {
  const traced = trace(multiplier, { n: 8 }, {}, 119, 87);
  expect(rowsIn(traced, "partial products")).toEqual([136, 188, 120, 226, 255]);
  expect(rowsIn(traced, "correction rows")).toEqual([169, 1]);
  expect(traced.y).toBe(73);
});

test("the paper's example: the digit -2 at weight 16 gives the row ~X[2:0], X[7:3]", () => {
  expect(rowsIn(trace(multiplier, { n: 8 }, {}, 0b10110_011, 0b100_000), "partial products")[2]).toBe(0b100_10110);
});

test("with X = 2^n the second field of the correction term follows Table 3d", () => {
  const field = (triplet) => rowsIn(trace(multiplier, { n: 4 }, {}, 16, 2 * triplet), "correction rows")[0] >> 2;
  expect([0, 1, 2, 3, 4, 5, 6, 7].map(field)).toEqual([2, 2, 2, 1, 1, 0, 0, 0]);
});

test.each([
  [4, 0, 2, 0],
  [3, 8, 2, 7],
])("n = %i: %i · %i, which the text gets wrong", (n, x, y, product) => {
  expect(trace(multiplier, { n }, {}, x, y).y).toBe(product);
});
