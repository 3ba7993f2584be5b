import { expect, test } from "vitest";
import {
  convertingBoothMultiplier as booth,
  convertingCompactMultiplier as compact,
  convertingPlainMultiplier as plain,
} from "../../../src/units/multipliers/vassalos2011-mul.ts";
import { costOf, rowsIn, trace } from "../support.ts";

const multiply = (unit, a, b) => trace(unit, { n: 4 }, {}, (a + 16) % 17, (b + 16) % 17);

test.each([
  [9, 7, 12],
  [16, 16, 1],
  [0, 5, 0],
  [1, 1, 1],
])("%i · %i modulo 17", (a, b, product) => {
  for (const unit of [plain, compact, booth]) expect(multiply(unit, a, b).y).toBe(product);
});

test.each([
  [9, 7, [0b0110, 0b1001, 0b0011, 0b0100, 0b0011], [0b0000, 0b1011, 0b1110]],
  [16, 16, [0b1110, 0b1100, 0b1100, 0b1000, 0b0010], [0b0000, 0b0111, 0b0111]],
  [0, 5, [0b0100, 0b0001, 0b0011, 0b0111, 0b0011], [0b0100, 0b0011, 0b1011]],
])("the rows for %i · %i", (a, b, compactRows, boothRows) => {
  expect(rowsIn(multiply(compact, a, b), "partial products")).toEqual(compactRows);
  const traced = multiply(booth, a, b);
  expect([...rowsIn(traced, "partial products"), traced["correction row"]]).toEqual(boothRows);
});

test.each([
  [8, 28, 776],
  [16, 38, 2640],
  [32, 44, 9512],
])("the Booth multiplier at n = %i is within the published cost", (n, delay, area) => {
  const cost = costOf(booth, { n });
  expect(cost.delay).toBeLessThanOrEqual(delay);
  expect(cost.area).toBeLessThanOrEqual(area);
});
