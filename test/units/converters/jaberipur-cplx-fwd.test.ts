import { expect, test } from "vitest";
import { complexForward } from "../../../src/units/converters/jaberipur-cplx-fwd.ts";
import { rowsIn, trace } from "../support.ts";

test("25630 is 20 modulo 65, and its code is exactly U + V", () => {
  const traced = trace(complexForward, { n: 3 }, {}, 25630);
  const [u, v] = rowsIn(traced, "carry-save row");
  expect([(u + v) % 65, traced.y]).toEqual([19, 19]);
});

test("a multiple of the modulus sets the zero flag alone", () => {
  expect(trace(complexForward, { n: 3 }, {}, 65 * 504).y).toBe(0b1_000_000);
});
