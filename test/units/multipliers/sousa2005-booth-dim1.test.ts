import { expect, test } from "vitest";
import { diminishedBoothMultiplier } from "../../../src/units/multipliers/sousa2005-booth-dim1.ts";
import { costOf, rowsIn, trace } from "../support.ts";

test.each([
  [89, 104, 8, [209, 187, 18, 37], 255, 197],
  [29, 6, 5, [13, 4, 25], 30, 11],
])("the codes %i and %i at n = %i", (x, y, n, rows, correction, code) => {
  const traced = trace(diminishedBoothMultiplier, { n }, {}, x, y);
  expect(rowsIn(traced, "partial products")).toEqual(rows);
  expect([traced["correction row"], traced.y]).toEqual([correction, code]);
});

test.each([
  [3, 3, 3],
  [15, 1, 4],
  [1, 1, 4],
  [0, 11, 4],
  [11, 0, 4],
])("%i · %i at n = %i", (x, y, n) => {
  const code = (value) => (value + 2 ** n) % (2 ** n + 1);
  for (const rows of ["merged", "unmerged"]) {
    expect(trace(diminishedBoothMultiplier, { n }, { rows }, code(x), code(y)).y).toBe(code(x * y));
  }
});

test.each([
  [8, 30, 724],
  [16, 36, 2496],
  [32, 46, 9136],
])("at n = %i it is within the published cost, which has larger selectors", (n, delay, area) => {
  const cost = costOf(diminishedBoothMultiplier, { n }, { core: "sklansky" });
  expect(cost.delay).toBeLessThanOrEqual(delay);
  expect(cost.area).toBeLessThanOrEqual(area);
  expect(diminishedBoothMultiplier.published({ n, reduction: "timed", rows: "merged" })).toMatchObject({ delay, area });
});
