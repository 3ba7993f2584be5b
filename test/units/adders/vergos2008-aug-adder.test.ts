import { expect, test } from "vitest";
import { augmentedAdder } from "../../../src/units/adders/vergos2008-aug-adder.ts";
import { expectCostNear, trace } from "../support.ts";

test("complementary operands set the top bit alone", () => {
  expect(trace(augmentedAdder, { n: 3 }, {}, 0b011, 0b100)).toMatchObject({ "diminished-1 adder": 0, y: 0b1000 });
});

test("the carry re-enters inverted", () => {
  expect(trace(augmentedAdder, { n: 4 }, {}, 0b0101, 0b0100).y).toBe(0b1010);
});

test.each([
  [4, 7, 47],
  [8, 9, 125],
  [16, 11, 317],
  [32, 13, 773],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(augmentedAdder, { n }, {}, { delay, area });
});
