import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, low, not, top, type Word } from "../../netlist/wires.ts";
import { invertedProducts } from "../blocks/products.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** q[k] = a[n]b[k] or a[k]b[n], of weight -2^k. While one is high, every product of low bits is 0. */
export function topBitProducts(gates: Gates, a: Word, b: Word): Word {
  return low(a).map((bit, k) => gates.or(gates.and(top(a), b[k]), gates.and(bit, top(b))));
}

/** n rows and the constant 2, for weighted operands. Each top-bit product shares a slot with an ordinary one. */
export function weightedMatrix(gates: Gates, a: Word, b: Word): Word[] {
  return gates.block("partial products", () => {
    const q = topBitProducts(gates, a, b);
    const [first, ...rest] = invertedProducts(gates, low(a), low(b));
    // The last q has no inverted slot left, so it goes in as -2^(n-1) = 2^(n-1) + 1.
    const lowest = gates.any(first[0], top(q), gates.and(top(a), top(b)));
    return [
      [lowest, ...first.slice(1, -1), gates.or(top(first), top(q))],
      ...rest.map((row, k) => row.with(k, gates.and(row[k], not(q[k])))),
      constant(2, q.length),
    ];
  });
}

/** Published delays at n = 4, 8, ..., 32. */
const quotedDelays = { array: [16, 32, 50, 66, 82, 98, 114, 130], tree: [18, 28, 34, 36, 42, 42, 46, 46] };

export const weightedMatrixMultiplier = defineUnit({
  id: "vergos2007-mul",
  summary: "weighted operands in n+1 rows: the top bits' products are ORed into the matrix",
  paper: papers.compressorMultiplier,
  after: "Vergos and Efstathiou, 2007",
  provenance: "corrected",
  corrections: [
    {
      printed: "In the text at hand Fig. 8 shows the bits that wrap round without complements.",
      counterExample: "n = 4: 0·0 gives 6.",
      holds: "Every wrapped bit is complemented.",
    },
  ],
  published: ({ n, reduction }) => ({
    delay: quotedDelays[reduction === "array" ? "array" : "tree"][n / 4 - 1],
    area: 8 * n * n + 4.5 * n * ceilLog2(n) - 6.5 * n + 9,
    basis:
      reduction === "array"
        ? "Modugu et al.'s area formula and their Table IV, which is for a linear array"
        : "Modugu et al.'s area formula, and the delay with a tree from Table 8 of Reshadinezhad and Kabiri Samani",
  }),
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: fermatOptions,
  build: (gates, [a, b], options) => sumFermatRows(gates, weightedMatrix(gates, a, b), options),
});
