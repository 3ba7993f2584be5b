import { expect, test } from "vitest";
import { unifiedAdder } from "../../../src/units/adders/vergos2012-unified.ts";
import { expectCostNear, trace } from "../support.ts";

test("the paper's example: 6 + 7 modulo 17", () => {
  expect(trace(unifiedAdder, { n: 4 }, {}, 0b0101, 0b0110)).toMatchObject({
    "input cells: h": 0b0011,
    "AND tree": 0b0011,
    "modulo 2^n-1 adder": 0b1011,
    "zero handling": 0b0111,
    y: 0b1100,
  });
});

test("0 + 16 needs the core's second zero", () => {
  expect(trace(unifiedAdder, { n: 4 }, {}, 0b10000, 15)).toMatchObject({ "modulo 2^n-1 adder": 15, y: 15 });
});

test.each([
  [8, 11, 151],
  [16, 13, 355],
  [32, 15, 819],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(unifiedAdder, { n }, {}, { delay, area });
});
