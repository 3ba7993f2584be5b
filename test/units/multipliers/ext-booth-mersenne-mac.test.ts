import { expect, test } from "vitest";
import { mersenneBoothMultiplier } from "../../../src/units/multipliers/efstathiou2004-booth.ts";
import { mersenneBoothMac } from "../../../src/units/multipliers/ext-booth-mersenne-mac.ts";
import { costOf, trace } from "../support.ts";

test.each([
  [155, 109, 200],
  [155, 109, 255],
  [255, 109, 7],
  [0, 170, 1],
])("%i · %i + %i modulo 255", (a, b, c) => {
  expect(trace(mersenneBoothMac, { n: 8 }, {}, a, b, c).y).toBe((a * b + c) % 255);
});

test.each([8, 16])("at n = %i the addend costs one row of full adders and at most its delay", (n) => {
  const [fused, plain] = [costOf(mersenneBoothMac, { n }), costOf(mersenneBoothMultiplier, { n })];
  expect(fused.area - plain.area).toBe(7 * n);
  expect(fused.delay - plain.delay).toBeLessThanOrEqual(4);
});
