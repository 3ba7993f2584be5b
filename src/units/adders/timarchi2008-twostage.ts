import { low, not, top } from "../../netlist/wires.ts";
import { add, increment } from "../blocks/adders.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import {
  cellCorrections,
  complementDetector,
  detectorCorrection,
  digitCells,
  encodingNote,
  withLowDigit,
} from "./timarchi2008-cells.ts";

export const carrySaveTwoStageAdder = defineUnit({
  id: "timarchi2008-twostage",
  summary: "carry-save diminished-1 adder in two steps: a binary adder, then an incrementer",
  paper: papers.carrySaveDiminished,
  provenance: "reconstructed",
  corrections: [...cellCorrections, detectorCorrection],
  note: encodingNote,
  op: "add",
  form: "2^n+1",
  operands: ["carry-save", "carry-save"],
  result: "carry-save",
  options: { detector: ["b", "a"], network: networks },
  build(gates, [a, b], { detector, network }) {
    const cells = digitCells(gates, a, b);
    const sum = gates.block("adder", () => add(gates, low(a), low(b), network));
    const cin = gates.block("re-entering carry", () => gates.and(top(a), not(top(sum))));
    const upper = gates.block("incrementer", () =>
      increment(gates, sum.slice(1, -1), gates.and(cin, cells.m2), network),
    );
    const wrap = gates.block("zero detector", () =>
      detector === "a" ? complementDetector(gates, a, cells) : gates.and(cin, top(upper)),
    );
    return withLowDigit(gates, [a, b], cells, { cin, wrap, upper: low(upper) });
  },
});
