import { expect, test } from "vitest";
import { wiredOrMultiplier } from "../../../src/units/multipliers/reshadinezhad-mul2.ts";
import { weightedMatrixMultiplier } from "../../../src/units/multipliers/vergos2007-mul.ts";
import { costOf, expectCostNear, rowsIn, trace } from "../support.ts";

test.each([
  [13, 11, [13, 11, 2, 9], 7],
  [6, 16, [12, 14, 12, 1], 11],
])("the rows of Table 5 for %i · %i", (a, b, rows, product) => {
  const traced = trace(wiredOrMultiplier, { n: 4 }, {}, a, b);
  expect(rowsIn(traced, "partial products")).toEqual([...rows, 2]);
  expect(traced.y).toBe(product);
});

test.each([
  [16, 16, 1],
  [4, 16, 13],
  [0, 0, 0],
  [1, 16, 16],
])("%i · %i modulo 17, which the text gets wrong", (a, b, product) => {
  expect(trace(wiredOrMultiplier, { n: 4 }, {}, a, b).y).toBe(product);
});

test.each([
  [8, 27, 543],
  [16, 36, 2175],
  [32, 46, 8583],
])("cost at n = %i is the paper's plus the wired ORs, which outweigh its saving", (n, delay, area) => {
  expectCostNear(wiredOrMultiplier, { n }, {}, { delay, area: area + n * n + n });
  expect(costOf(wiredOrMultiplier, { n }).area).toBeGreaterThan(costOf(weightedMatrixMultiplier, { n }).area);
});
