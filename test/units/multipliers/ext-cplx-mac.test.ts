import { expect, test } from "vitest";
import { encodings } from "../../../src/units/encodings.ts";
import { complexMac } from "../../../src/units/multipliers/ext-cplx-mac.ts";
import { trace } from "../support.ts";

test.each([
  ["diminished-1", 24],
  ["weighted", 25],
  ["stored", 0b1_1_010_010],
])("20 · 47 + 25 modulo 65, with a %s addend", (encoding, addend) => {
  const traced = trace(complexMac, { n: 3, encoding }, {}, 20 - 1, 47 - 1, addend);
  expect(traced.multiplier).toBe(0b0_1_011_111);
  expect(encodings.stored.value(BigInt(traced.y), 65n)).toBe(55n);
});
