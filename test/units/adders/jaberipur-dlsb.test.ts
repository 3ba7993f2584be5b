import { expect, test } from "vitest";
import { doubleLsbAdder } from "../../../src/units/adders/jaberipur-dlsb.ts";
import { expectCostNear, trace } from "../support.ts";

const code = ([word, extra]) => word + 16 * extra;
const sum = (a, b) => trace(doubleLsbAdder, { n: 4 }, {}, code(a), code(b));

// biome-ignore format: one example a line
test.each([
  [[0, 0], [0, 0], [1, 0, 1], [0, 0]],
  [[6, 0], [4, 0], [1, 1, 0], [9, 1]],
  [[9, 0], [6, 1], [0, 0, 0], [15, 1]],
  [[9, 0], [8, 0], [0, 0, 1], [0, 0]],
  [[15, 1], [15, 1], [0, 0, 1], [15, 0]],
])("%j + %j modulo 17", (a, b, flags, result) => {
  const traced = sum(a, b);
  expect([traced["carry-save row: z"], traced["adder: c"], traced["adder: w"] >> 4]).toEqual(flags);
  expect(traced.y).toBe(code(result));
});

// biome-ignore format: one example a line
test.each([
  [[1, 0], [0, 0], 1],
  [[2, 0], [2, 0], 4],
  [[0, 1], [1, 1], 3],
])("the low cell: %j + %j is %i", (a, b, value) => {
  const { y } = sum(a, b);
  expect((y % 16) + (y >> 4)).toBe(value);
});

test.each([
  ["kogge-stone", 8, 13, 168],
  ["kogge-stone", 16, 15, 376],
  ["kogge-stone", 32, 17, 840],
  ["sklansky", 16, 16, 325],
  ["ripple", 16, 37, 274],
])("cost with a %s adder at n = %i", (network, n, delay, area) => {
  expectCostNear(doubleLsbAdder, { n }, { network }, { delay, area });
});
