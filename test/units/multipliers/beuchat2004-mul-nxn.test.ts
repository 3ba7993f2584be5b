import { expect, test } from "vitest";
import { binaryCoreMultiplier } from "../../../src/units/multipliers/beuchat2004-mul-nxn.ts";
import { rowsIn, trace } from "../support.ts";

test.each([
  [6, 11, [2, 2], 0],
  [4, 8, [0, 1], 32],
  [32, 5, [0, 5], 28],
  [32, 32, [1, 0], 1],
])("%i · %i modulo 33 is the difference of %j", (x, y, halves, product) => {
  const traced = trace(binaryCoreMultiplier, { n: 5 }, {}, x, y);
  expect(rowsIn(traced, "top bits")).toEqual(halves);
  expect(traced.y).toBe(product);
});
