import { expect, test } from "vitest";
import { diminishedSquarer } from "../../../src/units/multipliers/vergos2004-squarer.ts";
import { costOf, rowsIn, trace } from "../support.ts";

test("the paper's matrix for n = 7, squaring 100 modulo 129", () => {
  const traced = trace(diminishedSquarer, { n: 7 }, {}, 0b1100011);
  const ones = (column) => column.toString(2).replaceAll("0", "").length;
  expect(rowsIn(traced, "partial products: columns").map(ones)).toEqual([2, 4, 5, 2, 1, 0, 2]);
  expect(traced.y).toBe(0b1000010);
});

test.each([
  [3, 3],
  [171, 9],
  [205, 10],
  [0, 8],
  [65, 7],
  [2, 7],
])("the square of %i at n = %i", (a, n) => {
  const code = (value) => (value + 2 ** n) % (2 ** n + 1);
  expect(trace(diminishedSquarer, { n }, {}, code(a)).y).toBe(code(a * a));
});

test.each([
  [4, 16, 20],
  [8, 26, 26],
  [12, 28, 32],
  [16, 32, 36],
  [32, 38, 42],
])("delay at n = %i, against the paper's model with the real number of levels", (n, byColumn, byRow) => {
  expect(costOf(diminishedSquarer, { n }).delay).toBeLessThanOrEqual(byColumn + 2);
  expect(costOf(diminishedSquarer, { n }, { reduction: "wallace" }).delay).toBeLessThanOrEqual(byRow + 2);
});
