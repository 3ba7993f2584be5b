import { ceilLog2 } from "../../math/integers.ts";
import { doubledBlockCarries } from "../blocks/sparse.ts";
import { diminishedAdd } from "../blocks/sparse-adders.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const doubledPrefixAdder = defineUnit({
  id: "vergos2002-ppd",
  summary: "diminished-1 adder with every carry in log n levels, from two prefix trees",
  paper: papers.adderDesign,
  after: "Vergos, Efstathiou and Nikolos, 2002",
  provenance: "reconstructed",
  note: "The trees are derived from the carry equations. Zero operands are handled by masking the propagates, which adds a gate to the published delay.",
  published: ({ n }) => ({
    delay: 2 * ceilLog2(n) + 3,
    area: 4.5 * n * ceilLog2(n) + 0.5 * n + 6,
    basis: "the formulas that Timarchi, Kavehei and Navi give for this design, without zero handling",
  }),
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  build: (gates, [a, b]) => diminishedAdd(gates, a, b, { sparsity: 1, carries: doubledBlockCarries }),
});
