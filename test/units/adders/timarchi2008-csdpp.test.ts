import { test } from "vitest";
import { carrySavePrefixAdder } from "../../../src/units/adders/timarchi2008-csdpp.ts";
import { expectCostNear } from "../support.ts";
import { testExamples } from "./timarchi2008-examples.ts";

testExamples(carrySavePrefixAdder, [{ detector: "b" }, { detector: "b-shallow" }, { detector: "a" }]);

test.each([
  ["b", 8, 11, 130],
  ["b", 16, 13, 314],
  ["b", 32, 15, 754],
  ["b-shallow", 16, 12, 314],
  ["a", 16, 12, 327],
])("cost with detector %s at n = %i", (detector, n, delay, area) => {
  expectCostNear(carrySavePrefixAdder, { n }, { detector }, { delay, area });
});
