import { ceilLog2 } from "../../math/integers.ts";
import { not, ONE, top, type Word, ZERO } from "../../netlist/wires.ts";
import { endAroundAdd } from "../blocks/adders.ts";
import type { Triplet } from "../blocks/booth.ts";
import { rotatedBoothRows, tripletsOf } from "../blocks/booth-rows.ts";
import { type Reduction, reduceRows } from "../blocks/carry-save.ts";
import { mersenneOptions, sumMersenneRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit, type Published } from "../unit.ts";

/** For even n the last digit is b[n-1]·2^n, which is b[n-1], so it fits in the empty low place of the first triplet. */
export function wrappedTriplets(b: Word): Triplet[] {
  return tripletsOf(b, Math.ceil(b.length / 2)).with(0, [b[1], b[0], b.length % 2 === 0 ? top(b) : ZERO]);
}

/** The paper's unit-gate formulas for a Booth multiplier of two rows or more. */
export function publishedBoothCost(n: number, rows: number, reduction: Reduction): Published | undefined {
  if (rows < 2) return undefined;
  return {
    delay: 7 + 4 * (reduction === "array" ? rows - 2 : treeLevels(rows)) + 2 * ceilLog2(n) + 3,
    area: 5 * rows + 5 * n * rows + 7 * n * (rows - 2) + 3 * n * ceilLog2(n) + 4 * n,
    basis: "the formulas of Efstathiou, Vergos and Nikolos, at 4 a tree level and with no constant input simplified",
  };
}

export const mersenneBoothMultiplier = defineUnit({
  id: "efstathiou2004-booth",
  summary: "Booth multiplier with ceil(n/2) rows: for even n the top bit wraps into the lowest triplet",
  paper: papers.boothMersenne,
  provenance: "corrected",
  corrections: [
    {
      printed: "A suitable final adder is enough to keep the all-ones zero off the output.",
      counterExample: "n = 4, 0·10: both rows are 1111, and the usual single-zero adder gives 1111.",
      holds: "For even n, a single zero also needs the result cleared when both of the adder's operands are all ones.",
    },
    {
      printed: "In the text at hand, Lemma 1 gives the same row for a positive and a negative digit.",
      counterExample: "n = 4: 1·2 gives 6.",
      holds: "A negative digit inverts the row, as in Table 1.",
    },
  ],
  note: "The encoder and selector are rebuilt to the paper's stated costs, as their figure was not available.",
  published: ({ n, reduction }) => publishedBoothCost(n, Math.ceil(n / 2), reduction),
  op: "mul",
  form: "2^n-1",
  operands: ["double-zero", "double-zero"],
  result: "double-zero",
  options: mersenneOptions,
  build(gates, [a, b], options) {
    const { n, reduction, core, zero } = options;
    const rows = rotatedBoothRows(gates, a, wrappedTriplets(b));
    if (zero === "double" || n % 2 === 1) return sumMersenneRows(gates, rows, options);

    // With the wrap every digit can be negative, and a zero multiplicand then fills the whole tree with ones.
    const [sum, carry] = gates.block("carry-save tree", () => reduceRows(gates, rows, "plain", reduction));
    const total = gates.block("final adder", () => endAroundAdd(gates, sum, carry, core, ONE));
    return gates.block("zero logic", () => gates.mask(total, not(gates.all(...sum, ...carry))));
  },
});
