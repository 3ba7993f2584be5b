import { expect, test } from "vitest";
import { complexAdder } from "../../../src/units/adders/jaberipur-cplx-add.ts";
import { expectCostNear, trace } from "../support.ts";

// Stored codes are written c_b_I_R.
test("20 + 5 modulo 65 stores both carries", () => {
  expect(trace(complexAdder, { n: 3 }, {}, 20 - 1, 0b1_0_111_110).y).toBe(0b1_1_010_010);
});

test("0 + 0 has no carry-in", () => {
  expect(trace(complexAdder, { n: 3 }, {}, 0b1_000_000, 0)).toMatchObject({ "carries in: real": 0, y: 0 });
});

test.each([
  [5, 10, 106],
  [8, 11, 190],
  [16, 13, 422],
])("cost at n = %i", (n, delay, area) => {
  expectCostNear(complexAdder, { n }, {}, { delay, area });
});
