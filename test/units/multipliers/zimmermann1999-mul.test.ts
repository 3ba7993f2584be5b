import { expect, test } from "vitest";
import { zimmermannMultiplier } from "../../../src/units/multipliers/zimmermann1999-mul.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";

test.each([
  [16, 5, [0b1010, 1], 12],
  [6, 16, [0b1001, 1], 11],
  [16, 16, [0, 0], 1],
])("%i · %i modulo 17 goes round the tree", (x, y, pair, product) => {
  const traced = trace(zimmermannMultiplier, { n: 4 }, {}, x, y);
  expect([rowsIn(traced, "2^n correction"), traced.y]).toEqual([pair, product]);
});

test("the top bit tells 2^n from zero modulo 33", () => {
  expect(trace(zimmermannMultiplier, { n: 5 }, {}, 6, 11).y).toBe(0);
  expect(trace(zimmermannMultiplier, { n: 5 }, {}, 4, 8).y).toBe(32);
});

test.each([
  [4, 23, 150],
  [8, 31, 566],
  [16, 41, 2178],
  [32, 49, 8498],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(zimmermannMultiplier, { n }, { core: "sklansky" }, { delay, area });
});
