import { expect, test } from "vitest";
import { diminishedTreeAdder } from "../../../src/units/adders/wang1996-moma.ts";
import { rowsIn, trace } from "../support.ts";

test("the paper's example: 108 + 47 + 158 modulo 257", () => {
  const traced = trace(diminishedTreeAdder, { n: 8, count: 3 }, {}, 0b01101011, 0b00101110, 0b10011101);
  expect(rowsIn(traced, "carry-save tree")).toEqual([0b11011000, 0b01011111]);
  expect([traced["final adder"], traced.y]).toEqual([0b1_00110111, 0b00110111]);
});

test("a sum may be zero, or pass through it", () => {
  expect(trace(diminishedTreeAdder, { n: 8, count: 2 }, {}, 1 - 1, 256 - 1).y).toBe(0x100);
  expect(trace(diminishedTreeAdder, { n: 8, count: 3 }, {}, 1 - 1, 256 - 1, 5 - 1).y).toBe(5 - 1);
});
