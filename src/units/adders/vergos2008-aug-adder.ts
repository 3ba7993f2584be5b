import { ceilLog2 } from "../../math/integers.ts";
import { invertedCores, invertedSums } from "../blocks/adders.ts";
import { groupsOf, inputCells } from "../blocks/input-cells.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const augmentedAdder = defineUnit({
  id: "vergos2008-aug-adder",
  summary: "diminished-1 adder for non-zero operands, with an AND of the half sums as a top result bit",
  paper: papers.weightedComponents,
  provenance: "published",
  note: "The paper reads the same wires as (F + G + 1) modulo 2^n+1 in weighted form.",
  published: ({ n, core }) =>
    core === "doubled"
      ? {
          delay: 2 * ceilLog2(n) + 3,
          area: 4.5 * n * ceilLog2(n) + 1.5 * n + 4,
          basis: "the paper's formulas; its table has an area that is 1 higher",
        }
      : undefined,
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1-nonzero", "diminished-1-nonzero"],
  result: "diminished-1",
  options: { core: invertedCores },
  build(gates, [f, g], { core }) {
    const cells = gates.block("input cells", () => inputCells(gates, f, g));
    const sum = gates.block("diminished-1 adder", () => invertedSums(gates, cells.h, groupsOf(cells), core));
    return [...sum, gates.block("complement detector", () => gates.all(...cells.h))];
  },
});
