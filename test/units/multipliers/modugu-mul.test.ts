import { expect, test } from "vitest";
import { Gates } from "../../../src/netlist/builder.ts";
import { evaluate } from "../../../src/netlist/evaluate.ts";
import { compressorPlan } from "../../../src/units/blocks/compressors.ts";
import {
  compressorIdeaMultiplier,
  compressorMultiplier,
  sparseTreeAdd,
} from "../../../src/units/multipliers/modugu-mul.ts";
import { weightedMatrixMultiplier } from "../../../src/units/multipliers/vergos2007-mul.ts";
import { costOf, expectCostNear, rowsIn, trace } from "../support.ts";

test("the paper's example: 119 · 87 modulo 257", () => {
  const traced = trace(compressorMultiplier, { n: 8 }, { pins: "listed" }, 119, 87);
  const total = (block) => rowsIn(traced, block).reduce((sum, row) => sum + row) % 257;
  expect(total("compressors / row 1 (7:2)")).toBe((total("partial products") + 5) % 257);
  expect(rowsIn(traced, "compressors")).toEqual([212, 117]);
  expect(traced.y).toBe(73);
});

test("the paper's choice of compressors for n = 8 and n = 16", () => {
  expect(compressorPlan(9, "stacked")).toEqual([7, 3, 3]);
  expect(compressorPlan(17, "stacked")).toEqual([7, 7, 5, 3, 3]);
});

test("the top bit is not the OR form of propagate", () => {
  expect(trace(compressorMultiplier, { n: 8 }, {}, 0, 0).y).toBe(0);
});

test("the sparse adder keeps a carry that is generated inside a group", () => {
  const gates = new Gates();
  const word = sparseTreeAdd(gates, gates.input("a", 16), gates.input("b", 16));
  expect(evaluate(gates.finish([{ name: "y", word }]), [8n, 8n])).toEqual([17n]);
});

test("IDEA's code 0 stands for 2^16", () => {
  expect(trace(compressorIdeaMultiplier, { n: 16 }, {}, 0, 2).y).toBe(65535);
  expect(trace(compressorIdeaMultiplier, { n: 16 }, {}, 0, 1).y).toBe(0);
});

test.each([
  [4, 21, 160],
  [8, 33, 553],
  [16, 55, 2014],
  [32, 95, 7633],
])("cost at n = %i, where a tree of full adders is faster", (n, delay, area) => {
  expectCostNear(compressorMultiplier, { n }, {}, { delay, area });
  expect(costOf(weightedMatrixMultiplier, { n }).delay).toBeLessThan(costOf(compressorMultiplier, { n }).delay);
});
