import { ceilLog2 } from "../../math/integers.ts";
import { low, not, top } from "../../netlist/wires.ts";
import { bitGroups, halfSums } from "../blocks/carries.ts";
import { reduceRows, reductions } from "../blocks/carry-save.ts";
import { grayBlockCarries, selectSums } from "../blocks/sparse.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit } from "../unit.ts";
import { diminishedMatrix } from "./efstathiou2005-dim1.ts";

export const sparseDiminishedMultiplier = defineUnit({
  id: "lv-yao-dim1",
  summary: "diminished-1 multiplier with n + 3 rows, a sparse final adder and zero handling",
  paper: papers.lvYao,
  provenance: "corrected",
  corrections: [
    {
      printed: "A product of non-zero operands is zero when A·B = 2^n+1.",
      counterExample: "n = 3: 3·6 = 18 is also 0 modulo 9.",
      holds: "It is zero for every multiple of 2^n+1, and the AND of the half sums finds them all.",
    },
    {
      printed: "In the text at hand, equation 7 inverts only the bit of A in a wrapped product.",
      counterExample: "n = 8: 154·199 gives 10, not 63.",
      holds: "A wrapped product is a NAND, as in equation 8.",
    },
    {
      printed: "In the text at hand, the last row of the first matrix has no inverted bits.",
      counterExample: "n = 8: 154·199 gives 134, not 63.",
      holds: "All bits of that row but the top one are NANDs.",
    },
    {
      printed: "Example 2 has the operands 17 and 26, with a zero product at n = 9.",
      counterExample: "17·26 = 442, which is not 0 modulo 513.",
      holds: "The nearest operands with a zero product are 19 and 27.",
    },
  ],
  note: "The figures of the sparse adder were not available, so it follows its source, Vergos and Dimitrakopoulos.",
  published: ({ n, reduction, sparsity }) =>
    reduction === "array" || sparsity !== 4
      ? undefined
      : {
          delay: 4 * treeLevels(n + 3) + 2 * ceilLog2(n) + 6,
          area: 8 * n * n + 4 * n + 3 * (Math.ceil(n / 4) + 1) * ceilLog2(n) + 25 * Math.ceil(n / 2) - 6,
          basis: "the paper's totals, at 4 a tree level and with n + 3 gates for the zero logic",
        },
  op: "mul",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { reduction: reductions, sparsity: [4, 2, 8] },
  build(gates, [a, b], { reduction, sparsity }) {
    const rows = diminishedMatrix(gates, low(a), low(b));
    const [sum, carry] = gates.block("carry-save tree", () => reduceRows(gates, rows, "inverted", reduction));
    const { halves, magnitude } = gates.block("final adder", () => {
      const [halves, bits] = [halfSums(gates, sum, carry), bitGroups(gates, sum, carry)];
      return { halves, magnitude: selectSums(gates, halves, bits, sparsity, grayBlockCarries(gates, bits, sparsity)) };
    });
    return gates.block("zero logic", () => {
      const zero = gates.any(top(a), top(b), gates.all(...halves));
      return [...gates.mask(magnitude, not(zero)), zero];
    });
  },
});
