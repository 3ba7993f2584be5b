import { expect, test } from "vitest";
import { incrementAdder } from "../../../src/units/adders/zimmermann1999-dim1.ts";
import { expectCostNear, trace } from "../support.ts";

test("6 + 7 modulo 17: with no carry out, a 1 enters", () => {
  expect(trace(incrementAdder, { n: 4 }, {}, 5, 6)).toMatchObject({ "increment level": 0b1111, y: 12 });
});

test.each([
  [8, 12, 104],
  [16, 14, 228],
  [32, 16, 500],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(incrementAdder, { n }, {}, { delay, area });
});
