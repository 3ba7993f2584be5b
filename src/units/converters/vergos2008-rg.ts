import { constant, resized } from "../../netlist/wires.ts";
import { alternatingWords } from "../blocks/alternating-words.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const augmentedGenerator = defineUnit({
  id: "vergos2008-rg",
  summary: "residue generator: alternately inverted n-bit groups, a carry-save tree and one augmented adder",
  paper: papers.weightedComponents,
  provenance: "reconstructed",
  corrections: [
    {
      printed: "The steps can be read as inverting a short top group's padding and also adding a constant for it.",
      counterExample: "n = 3 with 4 input bits: 0 gives 6.",
      holds: "Either one alone is right.",
    },
    {
      printed: "No correction is needed when the constant E is 0.",
      counterExample: "n = 3 with 12 input bits: without the row of zeros, 0 gives 8.",
      holds: "The row holds E - 1. An even number of groups needs it even when it is all zeros.",
    },
  ],
  note: "The figures were not available, so the structure follows the equations.",
  op: "fwd",
  form: "2^n+1",
  operands: [],
  result: "weighted",
  options: fermatOptions,
  build(gates, [x], context) {
    const { n } = context;
    if (x.length <= n) return resized(x, n + 1);
    const groups = gates.block("groups", () => alternatingWords(x, n));
    // Q rows gain Q - 1 in the adders and lose 2 for each inverted group, so an even Q needs one more row.
    return sumFermatRows(gates, groups.length % 2 === 1 ? groups : [...groups, constant(0, n)], context);
  },
});
