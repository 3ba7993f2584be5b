import { expect, test } from "vitest";
import { topBitRowsMultiplier } from "../../../src/units/multipliers/chaves2007-mul.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";

test.each([
  [13, 11, [11, 1, 13, 10], [15, 15], 7],
  [16, 5, [0, 1, 3, 7], [15, 10], 12],
])("%i · %i modulo 17", (x, y, rows, topRows, product) => {
  const traced = trace(topBitRowsMultiplier, { n: 4 }, {}, x, y);
  expect(rowsIn(traced, "partial products")).toEqual(rows);
  expect(rowsIn(traced, "top-bit rows")).toEqual(topRows);
  expect(traced.y).toBe(product);
});

test("3 · 5 modulo 17 needs whole products inverted", () => {
  expect(trace(topBitRowsMultiplier, { n: 4 }, {}, 3, 5).y).toBe(15);
});

test.each([
  [4, 23, 188],
  [8, 31, 644],
  [16, 37, 2336],
  [32, 47, 8816],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(topBitRowsMultiplier, { n }, { core: "sklansky" }, { delay, area });
});
