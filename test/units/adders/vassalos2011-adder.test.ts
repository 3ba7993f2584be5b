import { expect, test } from "vitest";
import { convertingAdder, convertingSubtractor } from "../../../src/units/adders/vassalos2011-adder.ts";
import { expectCostNear, trace } from "../support.ts";

test.each([
  [9, 7, 16, 2],
  [16, 16, 15, 0],
  [0, 5, 5, 12],
  [5, 0, 5, 5],
  [0, 0, 0, 0],
])("%i ± %i modulo 17", (a, b, sum, difference) => {
  const codes = [a, b].map((value) => (value + 16) % 17);
  expect(trace(convertingAdder, { n: 4 }, {}, ...codes).y).toBe(sum);
  expect(trace(convertingSubtractor, { n: 4 }, {}, ...codes).y).toBe(difference);
});

test.each([
  [8, 11, 145],
  [16, 13, 353],
  [32, 15, 841],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(convertingAdder, { n }, {}, { delay, area });
  expectCostNear(convertingSubtractor, { n }, {}, { delay: delay + 1, area: area + n });
});
