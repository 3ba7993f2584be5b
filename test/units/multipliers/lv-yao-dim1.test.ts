import { expect, test } from "vitest";
import { sparseDiminishedMultiplier } from "../../../src/units/multipliers/lv-yao-dim1.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";

test.each([
  [154, 199, 8, [0xc6, 0x01, 0x03, 0x31, 0x63, 0x1f, 0x3f, 0x1c], [0xa1, 0x9d], 0x3e],
  [19, 27, 9, [0x000, 0x035, 0x003, 0x007, 0x1af, 0x01f, 0x03f, 0x07f, 0x0ff], [0x100, 0x0ff], 0x200],
])("the paper's example %i · %i at n = %i", (a, b, n, rows, pair, code) => {
  const traced = trace(sparseDiminishedMultiplier, { n }, { reduction: "wallace" }, a - 1, b - 1);
  expect(rowsIn(traced, "partial products")).toEqual(rows);
  expect(rowsIn(traced, "carry-save tree")).toEqual(pair);
  expect(traced.y).toBe(code);
});

test("a zero operand clears the magnitude: 0 · 199 modulo 257", () => {
  const traced = trace(sparseDiminishedMultiplier, { n: 8 }, {}, 0x100, 0xc6);
  expect([traced["final adder: magnitude"], traced.y]).toEqual([0xc6, 0x100]);
});

test("any multiple of the modulus is zero, and nothing else is", () => {
  expect(trace(sparseDiminishedMultiplier, { n: 3 }, {}, 3 - 1, 6 - 1).y).toBe(0b1000);
  expect(trace(sparseDiminishedMultiplier, { n: 9 }, {}, 17 - 1, 26 - 1).y).toBe(442 - 1);
});

test.each([
  [4, 26, 200],
  [8, 32, 665],
  [16, 38, 2366],
  [32, 48, 8849],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(sparseDiminishedMultiplier, { n }, {}, { delay, area });
});
