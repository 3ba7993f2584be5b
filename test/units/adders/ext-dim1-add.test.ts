import { expect, test } from "vitest";
import { compactDiminishedAdder } from "../../../src/units/adders/ext-dim1-add.ts";
import { expectCostNear, trace } from "../support.ts";

const code = (value) => (value + 16) % 17;

test.each([
  [0, 0],
  [0, 16],
  [16, 0],
  [9, 8],
])("%i + %i modulo 17", (a, b) => {
  expect(trace(compactDiminishedAdder, { n: 4 }, {}, code(a), code(b)).y).toBe(code(a + b));
});

test.each([
  [10, 15, 118],
  [16, 15, 211],
  [32, 17, 467],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(compactDiminishedAdder, { n }, {}, { delay, area });
});
