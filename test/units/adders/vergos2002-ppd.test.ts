import { expect, test } from "vitest";
import { doubledPrefixAdder } from "../../../src/units/adders/vergos2002-ppd.ts";
import { expectCostNear, trace } from "../support.ts";

test("5 + 16 modulo 17: C[1] is 0, as the carry out stops the re-entering 1", () => {
  const traced = trace(doubledPrefixAdder, { n: 4 }, {}, 4, 15);
  expect([traced["carry unit"], traced.y]).toEqual([0b1000, 3]);
});

test.each([
  [8, 10, 134],
  [16, 12, 326],
  [32, 14, 782],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(doubledPrefixAdder, { n }, {}, { delay, area });
});
