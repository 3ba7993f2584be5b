import { expect, test } from "vitest";
import { augmentedGenerator } from "../../../src/units/converters/vergos2008-rg.ts";
import { rowsIn, trace } from "../support.ts";

test("the paper's example: 143 modulo 9", () => {
  const traced = trace(augmentedGenerator, { n: 3, bits: 9 }, {}, 143);
  expect(rowsIn(traced, "groups")).toEqual([0b111, 0b110, 0b010]);
  expect([...rowsIn(traced, "carry-save tree"), traced.y]).toEqual([0b011, 0b100, 8]);
});

test.each([4, 12])("zero on %i bits is zero modulo 9", (bits) => {
  expect(trace(augmentedGenerator, { n: 3, bits }, {}, 0).y).toBe(0);
});

test.each([1, 3])("an input of %i bits is its own residue modulo 9", (bits) => {
  expect(trace(augmentedGenerator, { n: 3, bits }, {}, 2 ** bits - 1).y).toBe(2 ** bits - 1);
});
