import { ceilLog2 } from "../../math/integers.ts";
import { groupsOf } from "../blocks/input-cells.ts";
import { doubledBlockCarries } from "../blocks/sparse.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { cellCorrections, detectorCorrection, digitCells, encodingNote, outputCells } from "./timarchi2008-cells.ts";

export const carrySavePrefixAdder = defineUnit({
  id: "timarchi2008-csdpp",
  summary: "carry-save diminished-1 adder with every carry in log n levels, and no separate handling of zero",
  paper: papers.carrySaveDiminished,
  provenance: "reconstructed",
  corrections: [...cellCorrections, detectorCorrection],
  note: `${encodingNote} Detector b as printed takes a gate more than the published delay; b-shallow, a regrouping of it, and a both meet it.`,
  published: ({ n }) => ({
    delay: 2 * ceilLog2(n) + 4,
    area: 4.5 * n * ceilLog2(n) + 0.5 * n + 15,
    basis: "the paper's formulas, for detector b",
  }),
  op: "add",
  form: "2^n+1",
  operands: ["carry-save", "carry-save"],
  result: "carry-save",
  options: { detector: ["b", "b-shallow", "a"] },
  build(gates, [a, b], { detector }) {
    const cells = digitCells(gates, a, b);
    const carries = gates.block("carry unit", () => doubledBlockCarries(gates, groupsOf(cells), 1));
    return outputCells(gates, [a, b], cells, carries, detector);
  },
});
