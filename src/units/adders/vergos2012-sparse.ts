import { doubledBlockCarries, grayBlockCarries } from "../blocks/sparse.ts";
import { diminishedAdd } from "../blocks/sparse-adders.ts";
import { papers } from "../papers.ts";
import { type Correction, defineUnit } from "../unit.ts";

/** The paper works with blocks of 4. */
export const sparsities = [4, 1, 2, 8] as const;

export const grayCellCorrection: Correction = {
  printed: "A gray cell passes only its carry sideways.",
  counterExample:
    "n = 32 with blocks of 4: the number parts 0xF8000FFF and 0x08000000 give 0x1FFF, where 0x0FFF is right.",
  holds: "From eight blocks up that carry can still be provisional, so the whole group is passed, at the same depth.",
};

const reenteringCarryCorrection: Correction = {
  printed: "In the text at hand, Section 3.2 once gives the re-entering carry as G[n-1:0], without its bar.",
  counterExample: "1 + 1 gives 1.",
  holds: "The carry re-enters inverted, as in equation (6).",
};

export const sparseAdder = defineUnit({
  id: "vergos2012-sparse",
  summary: "sparse diminished-1 adder: one cyclic tree, with gray cells where a span wraps",
  paper: papers.adderDesign,
  provenance: "corrected",
  corrections: [grayCellCorrection, reenteringCarryCorrection],
  note: "The tree for any n and the gates of the carry-select blocks are derived from the equations.",
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { sparsity: sparsities },
  build: (gates, [a, b], { sparsity }) => diminishedAdd(gates, a, b, { sparsity, carries: grayBlockCarries }),
});

export const doubledSparseAdder = defineUnit({
  id: "vergos2012-sparse-doubled",
  summary: "sparse diminished-1 adder with a second tree for the carries that wrap",
  paper: papers.adderDesign,
  provenance: "corrected",
  corrections: [
    {
      printed: "In the text at hand, the long bar in the doubled forms of C[3] and C[11] is cut in two.",
      counterExample: "n = 16: the number parts 0xF80F and 0x0800 give C[3] = 1, where 0 is right.",
      holds: "One bar covers the swapped pairs and every term after them.",
    },
    reenteringCarryCorrection,
  ],
  note: "The trees for any n are derived from the equations. With blocks of one bit this would be vergos2002-ppd.",
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { sparsity: [4, 2, 8] },
  build: (gates, [a, b], { sparsity }) => diminishedAdd(gates, a, b, { sparsity, carries: doubledBlockCarries }),
});
