import { expect, test } from "vitest";
import { moduloFiveMultiplier } from "../../../src/units/multipliers/reshadinezhad-mul1.ts";
import { rowsIn, trace } from "../support.ts";

test.each([
  [3, 4, [0b111, 0b000], [0b011, 0b100], 2],
  [3, 2, [0b110, 0b000], [0b010, 0b100], 1],
  [3, 3, [0b111, 0b010], [0b011, 0b001], 4],
  [4, 1, [0b100, 0b000], [0b100, 0b000], 4],
  [4, 3, [0b100, 0b011], [0b100, 0b011], 2],
  [0, 0, [0b000, 0b000], [0b000, 0b000], 0],
])("%i · %i modulo 5", (a, b, merged, inRange, product) => {
  const traced = trace(moduloFiveMultiplier, { n: 2 }, {}, a, b);
  expect(rowsIn(traced, "partial products")).toEqual(merged);
  expect(rowsIn(traced, "range correction")).toEqual(inRange);
  expect(traced.y).toBe(product);
});
