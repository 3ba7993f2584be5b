import { carrySaveIncrementAdder } from "../../../src/units/adders/timarchi2008-increment.ts";
import { testExamples } from "./timarchi2008-examples.ts";

testExamples(carrySaveIncrementAdder, [{ network: "sklansky" }, { network: "kogge-stone" }]);
