import { expect, test } from "vitest";
import { mersenneTreeMac } from "../../../src/units/multipliers/ext-mersenne-mac.ts";
import { mersenneTreeMultiplier } from "../../../src/units/multipliers/wang1997-mersenne.ts";
import { costOf, trace } from "../support.ts";

test.each([
  [155, 109, 200],
  [155, 109, 255],
  [255, 109, 7],
  [0, 170, 1],
])("%i · %i + %i modulo 255", (a, b, c) => {
  expect(trace(mersenneTreeMac, { n: 8 }, {}, a, b, c).y).toBe((a * b + c) % 255);
});

test.each([8, 16])("at n = %i the addend costs one row of full adders and at most its delay", (n) => {
  const [fused, plain] = [costOf(mersenneTreeMac, { n }), costOf(mersenneTreeMultiplier, { n })];
  expect(fused.area - plain.area).toBe(7 * n);
  expect(fused.delay - plain.delay).toBeLessThanOrEqual(4);
});
