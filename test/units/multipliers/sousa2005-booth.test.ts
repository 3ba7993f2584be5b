import { expect, test } from "vitest";
import { universalBoothMultiplier } from "../../../src/units/multipliers/sousa2005-booth.ts";
import { costOf, rowsIn, trace } from "../support.ts";

test.each([
  [90, 105, 8, [44, 89, 50, 101, 255], 166, 198],
  [13, 32, 5, [0, 28, 18], 2, 20],
])("%i · %i at n = %i", (x, y, n, rows, correction, product) => {
  const traced = trace(universalBoothMultiplier, { n }, {}, x, y);
  expect(rowsIn(traced, "partial products")).toEqual(rows);
  expect([traced["correction row"], traced.y]).toEqual([correction, product]);
});

test.each([
  [4, 0, 4],
  [0, 5, 6],
  [8, 5, 6],
  [8, 8, 3],
])("%i · %i at n = %i needs the corrected tables", (x, y, n) => {
  expect(trace(universalBoothMultiplier, { n }, {}, x, y).y).toBe((x * y) % (2 ** n + 1));
});

test.each([
  [8, 33, 852],
  [16, 39, 2752],
  [32, 49, 9648],
])("at n = %i it is within the published cost, which has larger selectors", (n, delay, area) => {
  const cost = costOf(universalBoothMultiplier, { n }, { core: "sklansky" });
  expect(cost.delay).toBeLessThanOrEqual(delay);
  expect(cost.area).toBeLessThanOrEqual(area);
  expect(universalBoothMultiplier.published({ n, reduction: "timed" })).toMatchObject({ delay, area });
});
