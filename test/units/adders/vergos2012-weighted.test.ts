import { expect, test } from "vitest";
import { weightedAdder } from "../../../src/units/adders/vergos2008-weighted.ts";
import { sparseWeightedAdder } from "../../../src/units/adders/vergos2012-weighted.ts";
import { costOf, trace } from "../support.ts";

test.each([
  [0, 0],
  [16, 16],
  [9, 7],
  [9, 8],
])("%i + %i modulo 17", (a, b) => {
  expect(trace(sparseWeightedAdder, { n: 4 }, { sparsity: 2 }, a, b).y).toBe((a + b) % 17);
});

test("taking the top bit from the carry tree saves area and costs no time", () => {
  const shared = costOf(sparseWeightedAdder, { n: 16 });
  const separate = costOf(weightedAdder, { n: 16 }, { core: "sparse" });
  expect(shared.area).toBeLessThan(separate.area);
  expect(shared.delay).toBe(separate.delay);
});
