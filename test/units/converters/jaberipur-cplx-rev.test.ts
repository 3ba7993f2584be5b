import { expect, test } from "vitest";
import { complexReverse } from "../../../src/units/converters/jaberipur-cplx-rev.ts";
import { trace } from "../support.ts";

test.each([
  [7, 3, 1, 0, 30],
  [2, 2, 1, 1, 25],
  [0, 0, 1, 0, 64],
  [1, 7, 0, 1, 0],
  [7, 7, 0, 1, 6],
])("R = %i, I = %i, b = %i, c = %i is %i modulo 65", (real, imaginary, borrow, carry, value) => {
  expect(trace(complexReverse, { n: 3 }, {}, real + 8 * imaginary + 64 * borrow + 128 * carry).y).toBe(value);
});
