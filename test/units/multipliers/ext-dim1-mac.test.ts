import { expect, test } from "vitest";
import { diminishedBoothMac } from "../../../src/units/multipliers/ext-dim1-mac.ts";
import { diminishedBoothMultiplier } from "../../../src/units/multipliers/sousa2005-booth-dim1.ts";
import { costOf, expectCorrect } from "../support.ts";

test("every mix of zero operands, zero divisors and zero results, for odd and even n", () => {
  expectCorrect(diminishedBoothMac, [2, 3, 4], { exhaustiveUpTo: 17 ** 3, samples: 0, seed: 1 }, [{}]);
});

test.each([8, 16])("at n = %i the addend costs at most one full adder's delay", (n) => {
  const [fused, plain] = [costOf(diminishedBoothMac, { n }), costOf(diminishedBoothMultiplier, { n })];
  expect(fused.delay - plain.delay).toBeLessThanOrEqual(4);
});
