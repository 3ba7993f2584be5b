import { expect, test } from "vitest";
import { diminishedSubtracter } from "../../../src/units/adders/ext-dim1-sub.ts";
import { doubledPrefixAdder } from "../../../src/units/adders/vergos2002-ppd.ts";
import { costOf, trace } from "../support.ts";

const code = (value) => (value + 33) % 17;

test.each([
  [0, 0],
  [0, 5],
  [5, 0],
  [5, 5],
  [3, 16],
])("%i - %i modulo 17", (a, b) => {
  expect(trace(diminishedSubtracter, { n: 4 }, {}, code(a), code(b))).toMatchObject({
    negation: code(-b) % 16,
    y: code(a - b),
  });
});

test("negation costs a gate a bit and no time", () => {
  const { delay, area } = costOf(doubledPrefixAdder, { n: 16 });
  expect(costOf(diminishedSubtracter, { n: 16 })).toEqual({ delay, area: area + 16 });
});
