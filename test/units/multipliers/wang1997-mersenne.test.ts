import { expect, test } from "vitest";
import { mersenneTreeMultiplier } from "../../../src/units/multipliers/wang1997-mersenne.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";

test("the paper's example: 155 · 109 modulo 255", () => {
  const traced = trace(mersenneTreeMultiplier, { n: 8 }, { reduction: "wallace" }, 155, 109);
  expect(rowsIn(traced, "partial products")).toEqual([0x9b, 0, 0x6e, 0xdc, 0, 0x73, 0xe6, 0]);
  expect(rowsIn(traced, "carry-save tree")).toEqual([0b10111110, 0b10000010]);
  expect(traced.y).toBe(65);
});

test("a zero divisor gives the second zero unless the adder has only one", () => {
  expect(trace(mersenneTreeMultiplier, { n: 4 }, {}, 3, 5).y).toBe(15);
  expect(trace(mersenneTreeMultiplier, { n: 4 }, { zero: "single" }, 3, 5).y).toBe(0);
});

test.each([
  [4, 16, 112],
  [8, 26, 504],
  [16, 36, 2080],
  [32, 46, 8352],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(mersenneTreeMultiplier, { n }, {}, { delay, area });
});
