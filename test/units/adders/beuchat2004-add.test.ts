import { expect, test } from "vitest";
import { zeroAwareAdder } from "../../../src/units/adders/beuchat2004-add.ts";
import { trace } from "../support.ts";

test.each([
  [8, 8, 0],
  [8, 7, 16],
  [16, 15, 15],
  [16, 16, 16],
])("the codes %i and %i give %i modulo 17", (x, y, code) => {
  for (const network of ["sklansky", "ripple"]) expect(trace(zeroAwareAdder, { n: 4 }, { network }, x, y).y).toBe(code);
});
