import { not } from "../../netlist/wires.ts";
import { reenteringCarries } from "../blocks/adders.ts";
import { groupsOf } from "../blocks/input-cells.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { cellCorrections, digitCells, encodingNote, outputCells } from "./timarchi2008-cells.ts";

export const carrySaveIncrementAdder = defineUnit({
  id: "timarchi2008-increment",
  summary: "carry-save diminished-1 adder: a binary prefix tree and one more level for the inverted carry",
  paper: papers.carrySaveDiminished,
  provenance: "reconstructed",
  corrections: cellCorrections,
  note: encodingNote,
  op: "add",
  form: "2^n+1",
  operands: ["carry-save", "carry-save"],
  result: "carry-save",
  options: { network: networks },
  build(gates, [a, b], { network }) {
    const cells = digitCells(gates, a, b);
    const carries = gates.block("carry unit", () =>
      reenteringCarries(gates, groupsOf(cells), network, ({ g }) => not(g)),
    );
    return outputCells(gates, [a, b], cells, carries, "b");
  },
});
