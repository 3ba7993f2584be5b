import { expect, test } from "vitest";
import { weightedMatrixMultiplier } from "../../../src/units/multipliers/vergos2007-mul.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";

test("119 · 87 modulo 257", () => {
  const traced = trace(weightedMatrixMultiplier, { n: 8 }, {}, 119, 87);
  expect(rowsIn(traced, "partial products")).toEqual([119, 239, 222, 7, 120, 31, 226, 127, 2]);
  expect(traced.y).toBe(73);
});

test.each([
  [0, 0, 0],
  [16, 8, 9],
  [1, 16, 16],
  [16, 16, 1],
])("%i · %i modulo 17", (a, b, product) => {
  expect(trace(weightedMatrixMultiplier, { n: 4 }, {}, a, b).y).toBe(product);
});

test.each([
  [4, 18, 147],
  [8, 28, 577],
  [16, 36, 2241],
  [32, 46, 8713],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(weightedMatrixMultiplier, { n }, {}, { delay, area });
});
