import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, low, not, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { invertedProducts } from "../blocks/products.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit } from "../unit.ts";
import { topBitProducts } from "./vergos2007-mul.ts";

/** Table 5, repaired, with the top column first. A slot is the OR of its products, or their NOR after a ~. */
// biome-ignore format: laid out as in the paper
const table5 = [
  ["a3b0 a2b4 a4b1", "a2b0 a4b1 a1b4",  "a1b0 a4b1",       "a0b0 a4b4 a3b4 a4b2"],
  ["a2b1 a1b4 a4b1", "a1b1 a1b4 a4b3",  "a0b1 a1b4",       "~a2b2 a2b4 a4b1"],
  ["a1b2 a4b2 a2b4", "a0b2 a4b2 a2b4",  "~a3b2 a2b4 a4b1", "~a3b1 a1b4 a4b3"],
  ["a0b3 a4b3 a3b4", "~a3b3 a2b4 a4b1", "~a2b3 a1b4 a4b3", "~a1b3 a4b0 a0b4"],
];

function tabulatedRows(gates: Gates, a: Word, b: Word): Word[] {
  const slot = (entry: string): Wire => {
    const products = [...entry.matchAll(/a(\d)b(\d)/g)].map(([, i, j]) => gates.and(a[Number(i)], b[Number(j)]));
    const merged = gates.any(...products);
    return entry.startsWith("~") ? not(merged) : merged;
  };
  return table5.map((row) => row.toReversed().map(slot));
}

/**
 * The same moves at any n. For k > 0, q[k] is copied to the set bits of 2^n+1 - 2^k: column 0 and columns k and up.
 * Added to an inverted slot it clears the slot and carries into the next column, where it needs a slot again.
 */
function generalRows(gates: Gates, a: Word, b: Word): Word[] {
  const q = topBitProducts(gates, a, b);
  const n = q.length;
  const guest = (row: number, column: number): Wire => {
    if (row > 0) return q[column >= row ? row : row - Math.max(column, 1)];
    if (column === 0) return gates.or(top(q), gates.and(top(a), top(b)));
    return column === 1 ? ZERO : q[n - column];
  };
  return invertedProducts(gates, low(a), low(b)).map((slots, row) =>
    slots.map((slot, column) =>
      column < row ? gates.and(slot, not(guest(row, column))) : gates.or(slot, guest(row, column)),
    ),
  );
}

function publishedDelay(n: number): number {
  const fullTree = n > 4 && treeLevels(n + 2) > treeLevels(n + 1);
  return n === 4 ? 18 : 4 * treeLevels(n + 1) + 2 * ceilLog2(n) + 4 + Number(fullTree);
}

export const wiredOrMultiplier = defineUnit({
  id: "reshadinezhad-mul2",
  summary: "method II: the top bits' products are copied uninverted into slots that are never high with them",
  paper: papers.lowComplexityMultiplier,
  provenance: "reconstructed",
  corrections: [
    {
      printed: "In the text at hand Table 5 has an extra a4b4 in its second row, at weight 4.",
      counterExample: "16·16 gives 5 modulo 17.",
      holds: "a4b4 belongs at weight 1 only.",
    },
    {
      printed: "In the text at hand the third row of Table 5 lacks a2b4 at weights 8 and 4.",
      counterExample: "4·16 gives 1 modulo 17, not 13.",
      holds: "Both slots take a2b4 as they take a4b2.",
    },
    {
      printed: "In the text at hand the bracketed entries of Tables 4 and 5 have no complements.",
      counterExample: "0·0 gives 6 modulo 17.",
      holds: "They are complemented.",
    },
    {
      printed: "The final addition is modulo 2^n.",
      counterExample: "1·16 gives 0 modulo 17.",
      holds: "The result has a top bit, set when the adder's operands are complementary.",
    },
  ],
  note:
    "The paper gives the matrix for n = 4 only; other sizes follow a rule that makes the same moves. Its wired ORs " +
    "are free, and here each is a gate. That adds about n^2 to the area, and makes it larger than vergos2007-mul.",
  published: ({ n, reduction }) => ({
    delay: reduction === "array" ? undefined : publishedDelay(n),
    area: 8 * n * n - 10.5 * n + 4.5 * n * ceilLog2(n) + 7,
    basis: "equation (22) and the paper's delay for a Dadda tree, with wired ORs at no area",
  }),
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: fermatOptions,
  build(gates, [a, b], { n, ...options }) {
    const rows = gates.block("partial products", () => [
      ...(n === table5.length ? tabulatedRows(gates, a, b) : generalRows(gates, a, b)),
      constant(2, n),
    ]);
    return sumFermatRows(gates, rows, options);
  },
});
