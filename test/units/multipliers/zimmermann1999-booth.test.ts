import { expect, test } from "vitest";
import { zimmermannBoothMultiplier } from "../../../src/units/multipliers/zimmermann1999-booth.ts";
import { costOf, rowsIn, trace } from "../support.ts";

test("90 · 105 modulo 257 has the rows of the example by Sousa and Chaves", () => {
  const traced = trace(zimmermannBoothMultiplier, { n: 8 }, {}, 90, 105);
  expect(rowsIn(traced, "partial products")).toEqual([44, 89, 50, 101, 255]);
  expect([traced["correction row"], traced.y]).toEqual([166, 198]);
});

test("an operand of 2^n goes round the tree", () => {
  const traced = trace(zimmermannBoothMultiplier, { n: 5 }, {}, 13, 32);
  expect([...rowsIn(traced, "2^n correction"), traced.y]).toEqual([0b10010, 1, 20]);
});

test.each([
  [8, 35, 876],
  [16, 41, 2800],
  [32, 51, 9744],
])("at n = %i it is within the published cost, which has larger selectors", (n, delay, area) => {
  const cost = costOf(zimmermannBoothMultiplier, { n }, { core: "sklansky" });
  expect(cost.delay).toBeLessThanOrEqual(delay);
  expect(cost.area).toBeLessThanOrEqual(area);
  expect(zimmermannBoothMultiplier.published({ n, reduction: "timed" })).toMatchObject({ delay, area });
});
