import { expect, test } from "vitest";
import { mersenneBoothMultiplier } from "../../../src/units/multipliers/efstathiou2004-booth.ts";
import { expectCostNear, rowsIn, trace } from "../support.ts";
import { digitsIn } from "./booth-digits.ts";

test.each([
  [155, 109, 8, [1, -1, -1, 2], [0b10011011, 0b10010001, 0b01000110, 0b11001101], [0b10100110, 0b10011010], 65],
  [11, 27, 5, [-1, -1, 2], [0b10100, 0b10010, 0b01011], [0b01101, 0b00101], 18],
])("%i · %i at n = %i", (a, b, n, digits, rows, pair, product) => {
  const traced = trace(mersenneBoothMultiplier, { n }, { reduction: "wallace" }, a, b);
  expect(digitsIn(traced)).toEqual(digits);
  expect(rowsIn(traced, "partial products")).toEqual(rows);
  expect(rowsIn(traced, "carry-save tree")).toEqual(pair);
  expect(traced.y).toBe(product);
});

test("triplet 111 gives a row of ones: 109 · 155 modulo 255", () => {
  const traced = trace(mersenneBoothMultiplier, { n: 8 }, {}, 109, 155);
  expect(digitsIn(traced)).toEqual([0, -1, 2, -2]);
  expect(rowsIn(traced, "partial products")).toEqual([0b11111111, 0b01001010, 0b10101101, 0b01001001]);
  expect(traced.y).toBe(65);
});

test.each([
  [2, 4],
  [8, 4],
  [16, 5],
])("1 · %i at n = %i", (b, n) => {
  expect(trace(mersenneBoothMultiplier, { n }, {}, 1, b).y).toBe(b);
});

test.each([
  [2, 4],
  [10, 4],
  [170, 8],
])("0 · %i at n = %i is all ones unless there is a single zero", (b, n) => {
  expect(trace(mersenneBoothMultiplier, { n }, {}, 0, b).y).toBe(2 ** n - 1);
  expect(trace(mersenneBoothMultiplier, { n }, { zero: "single" }, 0, b).y).toBe(0);
});

test.each([
  [4, 14, 14, 90],
  [8, 24, 24, 396],
  [16, 34, 42, 1608],
  [32, 44, 76, 6384],
])("cost at n = %i", (n, tree, array, area) => {
  expectCostNear(mersenneBoothMultiplier, { n }, {}, { delay: tree, area });
  expectCostNear(mersenneBoothMultiplier, { n }, { reduction: "array" }, { delay: array, area });
});
