import { inputCells } from "../blocks/input-cells.ts";
import { grayBlockCarries } from "../blocks/sparse.ts";
import { sparseAdd } from "../blocks/sparse-adders.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { absorbTopBits } from "./vergos2008-weighted.ts";
import { grayCellCorrection, sparsities } from "./vergos2012-sparse.ts";

export const sparseWeightedAdder = defineUnit({
  id: "vergos2012-weighted",
  summary: "weighted adder: the carry-save row of vergos2008-weighted on the sparse gray-cell core",
  paper: papers.adderDesign,
  provenance: "corrected",
  corrections: [grayCellCorrection],
  note: "The top bit is taken from the carry tree, as the sparse adder's zero flag is, and needs no AND tree of its own.",
  op: "add",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: { sparsity: sparsities },
  build(gates, [a, b], { sparsity }) {
    const [u, y] = gates.block("carry-save row", () => absorbTopBits(gates, a, b, "simplified"));
    const cells = gates.block("input cells", () => inputCells(gates, u, y));
    return sparseAdd(gates, cells, { sparsity, carries: grayBlockCarries });
  },
});
