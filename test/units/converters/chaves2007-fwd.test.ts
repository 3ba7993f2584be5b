import { expect, test } from "vitest";
import { balancedDiminishedForward, balancedForward } from "../../../src/units/converters/chaves2007-fwd.ts";
import { rowsIn, trace } from "../support.ts";

const shape = { n: 3, k: 1 };

test.each([
  ["weighted", balancedForward, 1],
  ["diminished-1", balancedDiminishedForward, 0],
])("1000 in {7, 16, 9}, with a %s residue", (_, unit, x3) => {
  const traced = trace(unit, shape, {}, 1000);
  expect(rowsIn(traced, "words")).toEqual([0, 7 - 5, 7, 7 - 1]);
  expect(traced).toMatchObject({ y0: 6, y1: 8, y2: x3 });
});

test("zero, and a multiple of 2^n-1, give the single zero", () => {
  expect(trace(balancedForward, shape, {}, 0)).toMatchObject({ y0: 0, y1: 0, y2: 0 });
  expect(trace(balancedDiminishedForward, shape, {}, 63)).toMatchObject({ y0: 0, y1: 15, y2: 8 });
});
