import { expect, test } from "vitest";
import { encodings } from "../../../src/units/encodings.ts";
import { complexMultiplier } from "../../../src/units/multipliers/jaberipur-cplx-mul.ts";
import { expectCostNear, trace } from "../support.ts";

const multiply = (a, b) => trace(complexMultiplier, { n: 3 }, {}, (a + 64) % 65, (b + 64) % 65);

test("20 · 47 modulo 65", () => {
  const traced = multiply(20, 47);
  const halves = ["RR", "RI", "IR", "II"].flatMap((name) => [`product ${name}: H`, `product ${name}: L`]);
  expect(halves.map((name) => traced[name])).toEqual([3, 4, 2, 4, 1, 6, 1, 2]);
  expect(traced["product RR: q"]).toBe(0);
  expect(traced.y).toBe(0b0_1_011_111);
});

test.each([
  [0, 5, 0n],
  [1, 1, 1n],
  [8, 8, 64n],
  [5, 13, 0n],
])("%i · %i modulo 65", (a, b, product) => {
  expect(encodings.stored.value(BigInt(multiply(a, b).y), 65n)).toBe(product);
});

test.each([
  [5, 49, 1134],
  [8, 54, 2763],
  [16, 63, 10155],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(complexMultiplier, { n }, {}, { delay, area });
});
