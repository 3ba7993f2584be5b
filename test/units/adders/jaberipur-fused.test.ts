import { expect, test } from "vitest";
import { fusedAdder } from "../../../src/units/adders/jaberipur-fused.ts";
import { expectCostNear, trace } from "../support.ts";

test.each([
  [0, 0],
  [0, 1],
  [9, 7],
  [9, 8],
  [16, 16],
])("%i + %i modulo 17", (a, b) => {
  const traced = trace(fusedAdder, { n: 4 }, {}, a, b);
  const [x, y, overflow] = ["x", "y", "overflow"].map((name) => traced[`carry-save row: ${name}`]);
  expect(x + y + 32 * overflow).toBe(a + b + 15);
  expect(traced.y).toBe((a + b) % 17);
});

test.each([
  [4, 12, 69],
  [8, 14, 153],
  [16, 16, 345],
  [32, 18, 777],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(fusedAdder, { n }, {}, { delay, area });
});
