import { expect, test } from "vitest";
import { diminishedMatrixMultiplier } from "../../../src/units/multipliers/efstathiou2005-dim1.ts";
import { rowsIn, trace } from "../support.ts";

test("154 · 199 modulo 257", () => {
  const traced = trace(diminishedMatrixMultiplier, { n: 8 }, { reduction: "wallace" }, 0x99, 0xc6);
  expect([...rowsIn(traced, "carry-save tree"), traced.y]).toEqual([0xa1, 0x9d, 0x3e]);
});

test("the zero product 3 · 3 modulo 9 reads as the code of 1", () => {
  expect(trace(diminishedMatrixMultiplier, { n: 3 }, {}, 2, 2).y).toBe(0);
});
