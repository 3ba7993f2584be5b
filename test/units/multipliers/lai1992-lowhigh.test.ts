import { expect, test } from "vitest";
import { lowHighMultiplier } from "../../../src/units/multipliers/lai1992-lowhigh.ts";
import { trace } from "../support.ts";

test.each([
  [3, 5, 0, 15],
  [256, 512, 1, 65535],
  [256, 256, 1, 0],
  [0, 2, 0, 65535],
  [2, 0, 0, 65535],
  [0, 0, 0, 1],
])("the IDEA product of the codes %i and %i", (x, y, comparator, product) => {
  expect(trace(lowHighMultiplier, { n: 16 }, {}, x, y)).toMatchObject({ comparator, y: product });
});
