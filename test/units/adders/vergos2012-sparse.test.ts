import { expect, test } from "vitest";
import { doubledSparseAdder, sparseAdder } from "../../../src/units/adders/vergos2012-sparse.ts";
import { expectCostNear, trace } from "../support.ts";

test("a provisional carry does not leak sideways among eight blocks", () => {
  expect(trace(sparseAdder, { n: 32 }, {}, 0xf8000fff, 0x08000000).y).toBe(0x0fff);
});

test("the doubled tree keeps a wrapped carry under one bar", () => {
  const traced = trace(doubledSparseAdder, { n: 16 }, {}, 0xf80f, 0x0800);
  expect([traced["carry unit"], traced.y]).toEqual([0b1000, 0x000f]);
});

test.each([sparseAdder, doubledSparseAdder])("$id modulo 17: 1 + 1 and 0 + 2 are both 2", (unit) => {
  expect(trace(unit, { n: 4 }, { sparsity: 2 }, 0, 0).y).toBe(1);
  expect(trace(unit, { n: 4 }, { sparsity: 2 }, 0b10000, 1).y).toBe(1);
});

test.each([
  [8, 11, 128, 128],
  [16, 12, 261, 269],
  [32, 14, 543, 569],
])("cost at n = %i", (n, delay, gray, doubled) => {
  expectCostNear(sparseAdder, { n }, {}, { delay, area: gray });
  expectCostNear(doubledSparseAdder, { n }, {}, { delay, area: doubled });
});
