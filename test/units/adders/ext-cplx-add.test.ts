import { expect, test } from "vitest";
import { storedAdder, storedSubtractor } from "../../../src/units/adders/ext-cplx-add.ts";
import { encodings } from "../../../src/units/encodings.ts";
import { expectCostNear, trace } from "../support.ts";

// Stored codes modulo 65, written c_b_I_R.
const [thirty, twentyFive] = [0b0_1_011_111, 0b1_1_010_010];
const valueFrom = (unit, a, b) => encodings.stored.value(BigInt(trace(unit, { n: 3 }, {}, a, b).y), 65n);

test("sums and differences of values with stored bits", () => {
  expect(valueFrom(storedAdder, thirty, twentyFive)).toBe(55n);
  expect(valueFrom(storedSubtractor, thirty, twentyFive)).toBe(5n);
  expect(valueFrom(storedSubtractor, twentyFive, thirty)).toBe(60n);
  expect(valueFrom(storedSubtractor, thirty, thirty)).toBe(0n);
});

test.each([
  [5, 15, 161],
  [8, 17, 275],
  [16, 19, 587],
])("cost at n = %i, where subtraction only adds inverters", (n, delay, area) => {
  for (const unit of [storedAdder, storedSubtractor]) expectCostNear(unit, { n }, {}, { delay, area });
});
