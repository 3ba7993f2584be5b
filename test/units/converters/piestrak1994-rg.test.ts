import { expect, test } from "vitest";
import { seriesGenerator } from "../../../src/units/converters/piestrak1994-rg.ts";
import { augmentedGenerator } from "../../../src/units/converters/vergos2008-rg.ts";
import { costOf, trace } from "../support.ts";

test.each([
  [143, 9],
  [0, 4],
  [4095, 12],
  [3, 2],
])("%i on %i bits, modulo 9", (value, bits) => {
  expect(trace(seriesGenerator, { n: 3, bits }, {}, value).y).toBe(value % 9);
});

test.each([
  [8, 4],
  [32, 8],
])("it is slower and larger than vergos2008-rg for %i bits and n = %i, as that paper claims", (bits, n) => {
  const [baseline, proposed] = [seriesGenerator, augmentedGenerator].map((unit) => costOf(unit, { n, bits }));
  expect(baseline.delay).toBeGreaterThan(proposed.delay);
  expect(baseline.area).toBeGreaterThan(proposed.area);
});
