import { indices, mod, pow2 } from "../../math/integers.ts";
import { constant } from "../../netlist/wires.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit } from "../unit.ts";
import { refusesLoneOperand } from "./operand-count.ts";
import { absorbTopBits, lowCells } from "./vergos2008-weighted.ts";

export const translatingMultiAdder = defineUnit({
  id: "vergos2008-moma",
  summary: "weighted multi-operand adder that translates each pair of operands into two n-bit rows",
  paper: papers.multiOperandAdders,
  provenance: "corrected",
  corrections: [
    {
      printed: "The constant COR is a row of n bits.",
      counterExample: "n = 4 with two operands: COR is 2^n, and its low bits make 0 + 0 give 1.",
      holds: "When COR is 2^n its row is left out.",
    },
    {
      printed: "In the text at hand, half the number of operands is rounded down.",
      counterExample: "n = 4: five zeros add up to 1.",
      holds: "It is rounded up.",
    },
  ],
  note: "The published figures count whole adders for the constant row and whole tree levels; here constants fold and the tree is timed. With two operands this is vergos2008-weighted.",
  published({ n, count, reduction, core }) {
    if (reduction === "array" || core !== "doubled") return undefined;
    const [h, log] = [Math.ceil(count / 2), Math.log2(n)];
    return {
      delay: Math.round(4 * treeLevels(2 * h + 1) + 2 * log + 6),
      area: Math.round(17 * h * n + 6 * h + 4.5 * n * log - 5.5 * n + 5),
      basis: "the paper's formulas, with real logarithms as in its Table II",
    };
  },
  refuses: refusesLoneOperand,
  op: "sum",
  form: "2^n+1",
  operands: ["weighted"],
  result: "weighted",
  options: { ...fermatOptions, cells: lowCells },
  build(gates, operands, context) {
    const { n, modulus, cells } = context;
    const pairs = Math.ceil(operands.length / 2);
    const rows = gates.block("translators", () =>
      indices(pairs).flatMap((pair) =>
        absorbTopBits(gates, operands[2 * pair], operands[2 * pair + 1] ?? constant(0, n + 1), cells),
      ),
    );
    // Each pair comes out of its translator 1 short, and gains 2 in the adders.
    const correction = mod(BigInt(-pairs), modulus);
    return sumFermatRows(gates, correction === pow2(n) ? rows : [...rows, constant(correction, n)], context);
  },
});
