import { carrySaveTwoStageAdder } from "../../../src/units/adders/timarchi2008-twostage.ts";
import { testExamples } from "./timarchi2008-examples.ts";

testExamples(carrySaveTwoStageAdder, [{ detector: "b" }, { detector: "a" }]);
