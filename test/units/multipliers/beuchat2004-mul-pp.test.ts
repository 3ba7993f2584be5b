import { expect, test } from "vitest";
import { partialProductMultiplier } from "../../../src/units/multipliers/beuchat2004-mul-pp.ts";
import { rowsIn, trace } from "../support.ts";

test.each(["csa", "tree", "cra"])("119 · 87 modulo 257 with scheme %s", (scheme) => {
  const traced = trace(partialProductMultiplier, { n: 8 }, { scheme }, 119, 87);
  expect(rowsIn(traced, "partial products")).toEqual([87, 175, 94, 7, 122, 245, 234, 127, 2]);
  expect(traced.y).toBe(73);
});

test("the paper's example: modulo 33, the products 0 and 32 are told apart", () => {
  expect(trace(partialProductMultiplier, { n: 5 }, {}, 6, 11).y).toBe(0);
  expect(trace(partialProductMultiplier, { n: 5 }, {}, 4, 8).y).toBe(32);
});
