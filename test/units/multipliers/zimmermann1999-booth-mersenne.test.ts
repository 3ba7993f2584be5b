import { expect, test } from "vitest";
import { zimmermannMersenneBoothMultiplier } from "../../../src/units/multipliers/zimmermann1999-booth-mersenne.ts";
import { expectCostNear, trace } from "../support.ts";
import { digitsIn } from "./booth-digits.ts";

test("even n takes one more digit: 109 · 155 modulo 255", () => {
  const traced = trace(zimmermannMersenneBoothMultiplier, { n: 8 }, {}, 109, 155);
  expect(digitsIn(traced)).toEqual([-1, -1, 2, -2, 1]);
  expect(traced.y).toBe(65);
});

test("the usual single-zero adder is enough for 0 · 10 modulo 15", () => {
  expect(trace(zimmermannMersenneBoothMultiplier, { n: 4 }, { zero: "single" }, 0, 10).y).toBe(0);
});

test.each([
  [4, 18, 18, 143],
  [8, 28, 28, 497],
  [16, 34, 46, 1805],
  [32, 44, 80, 6773],
])("cost at n = %i", (n, tree, array, area) => {
  expectCostNear(zimmermannMersenneBoothMultiplier, { n }, {}, { delay: tree, area });
  expectCostNear(zimmermannMersenneBoothMultiplier, { n }, { reduction: "array" }, { delay: array, area });
});
