import { expect, test } from "vitest";
import { balancedDiminishedReverse, balancedReverse } from "../../../src/units/converters/chaves2007-rev.ts";
import { trace } from "../support.ts";

const shape = { n: 3, k: 1 };

test.each([
  ["weighted", balancedReverse, 1, { F: 45, G: 31, H: 18, R: 31 }],
  ["diminished-1", balancedDiminishedReverse, 0, { F: 45, G: 31, H: 0, R: 63, K: 49 }],
])("1000 from {7, 16, 9}, with a %s residue", (_, unit, x3, rows) => {
  const traced = trace(unit, shape, {}, 6, 8, x3);
  for (const [name, row] of Object.entries(rows)) expect(traced[`operand rows: ${name}`], name).toBe(row);
  expect([traced["final adder"], traced.y]).toEqual([62, 1000]);
});

test("the rows are rotated for k below n", () => {
  expect(trace(balancedReverse, shape, {}, 1, 1, 1).y).toBe(1);
  expect(trace(balancedDiminishedReverse, shape, {}, 1, 1, 0).y).toBe(1);
});

test("the final adder has a single zero", () => {
  expect(trace(balancedReverse, shape, {}, 0, 0, 0).y).toBe(0);
  expect(trace(balancedDiminishedReverse, shape, {}, 0, 0, 8).y).toBe(0);
});
