import { expect, test } from "vitest";
import { diminishedTreeMultiplier } from "../../../src/units/multipliers/wang1996-tree.ts";
import { rowsIn, trace } from "../support.ts";

test("the paper's example: 59 · 184 modulo 257", () => {
  const traced = trace(diminishedTreeMultiplier, { n: 8 }, { reduction: "wallace" }, 0b00111010, 0b10110111);
  expect(rowsIn(traced, "partial products")).toEqual([0x75, 0x75, 0xeb, 0, 0xac, 0x58, 0, 0x62]);
  expect(traced["zero counter"]).toBe(2);
  expect(rowsIn(traced, "carry-save tree")).toEqual([0b11100011, 0b01011001]);
  expect([traced["final adder"], traced.y]).toEqual([0b1_00111101, 0b00111101]);
});

test("doubling 1 inverts one wrapped bit", () => {
  const traced = trace(diminishedTreeMultiplier, { n: 8 }, {}, 0, 0b10);
  expect([rowsIn(traced, "partial products")[1], traced.y]).toEqual([1, 2]);
});

test.each(["two-step", "one-step"])("the %s finish flags the zero product 3 · 3 modulo 9", (finish) => {
  expect(trace(diminishedTreeMultiplier, { n: 3 }, { finish }, 2, 2).y).toBe(0b1000);
});
