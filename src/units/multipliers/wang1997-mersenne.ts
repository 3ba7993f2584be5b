import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { rotateLeft, type Word } from "../../netlist/wires.ts";
import { mersenneOptions, sumMersenneRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit } from "../unit.ts";

/** Doubling modulo 2^n-1 is a rotation, so no bit is inverted and there is no correction constant. */
export function rotatedProducts(gates: Gates, a: Word, b: Word): Word[] {
  return gates.block("partial products", () => b.map((bit, row) => gates.mask(rotateLeft(a, row), bit)));
}

export const mersenneTreeMultiplier = defineUnit({
  id: "wang1997-mersenne",
  summary: "n rotated AND rows and an end-around-carry tree",
  paper: papers.mersenneAlgorithm,
  provenance: "corrected",
  corrections: [
    {
      printed: "The final adder's carry-out is wired to its own carry-in.",
      counterExample:
        "n = 4, 3·5: the rows 1111 and 0000 are consistent with either carry, so the loop has two states.",
      holds: "The re-entering carry is formed from the operands alone.",
    },
  ],
  published: ({ n, reduction }) => ({
    delay: 1 + 4 * (reduction === "array" ? n - 2 : treeLevels(n)) + 2 * ceilLog2(n) + 3,
    area: n * n + 7 * n * (n - 2) + 3 * n * ceilLog2(n) + 4 * n,
    basis: "the formulas that Efstathiou, Vergos and Nikolos give for this design, at 4 a tree level",
  }),
  op: "mul",
  form: "2^n-1",
  operands: ["double-zero", "double-zero"],
  result: "double-zero",
  options: mersenneOptions,
  build: (gates, [a, b], options) => sumMersenneRows(gates, rotatedProducts(gates, a, b), options),
});
