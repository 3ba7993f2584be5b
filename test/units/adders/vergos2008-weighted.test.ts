import { expect, test } from "vitest";
import { weightedAdder } from "../../../src/units/adders/vergos2008-weighted.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";

test.each([
  [0, 0, 0b1111, 0b0001, 0],
  [16, 16, 0b1101, 0b0001, 15],
  [16, 5, 0b1011, 0b1001, 4],
  [9, 7, 0b0001, 0b1110, 16],
  [9, 8, 0b1110, 0b0010, 0],
  [12, 10, 0b1001, 0b1100, 5],
])("%i + %i modulo 17", (a, b, u, y, sum) => {
  for (const cells of ["simplified", "full"]) {
    const traced = trace(weightedAdder, { n: 4 }, { cells }, a, b);
    expect([...rowsIn(traced, "carry-save row"), traced.y]).toEqual([u, y, sum]);
  }
});

test.each([
  ["sklansky", 8, 14, 134],
  ["sklansky", 32, 18, 626],
  ["kogge-stone", 16, 16, 341],
  ["doubled", 4, 10, 65],
  ["doubled", 16, 14, 371],
  ["doubled", 32, 16, 875],
])("cost with a %s core at n = %i", (core, n, delay, area) => {
  expectCostNear(weightedAdder, { n }, { core }, { delay, area });
});
