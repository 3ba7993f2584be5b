import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, low, not, top, type Wire, type Word } from "../../netlist/wires.ts";
import { rowsOf } from "../blocks/carry-save.ts";
import { fullAdder } from "../blocks/cells.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit } from "../unit.ts";

/** The bits of a^2 + 2a, which is the square's code, by column. The two products of a pair of bits are one, doubled. */
function foldedMatrix(gates: Gates, a: Word): Word[] {
  const n = a.length;
  const columns = a.map((): Wire[] => []);
  const place = (wire: Wire, exponent: number): void => {
    columns[exponent % n].push(exponent < n ? wire : not(wire));
  };
  for (const [i, bit] of a.entries()) place(bit, i + 1);
  for (const [i, bit] of a.entries()) {
    place(bit, 2 * i);
    for (let j = 0; j < i; j++) place(gates.and(bit, a[j]), i + j + 1);
  }
  return columns;
}

/** For even n each even column is three bits taller than the next, and one full adder levels the two. */
function balanced(gates: Gates, columns: readonly Word[]): Word[] {
  return columns.flatMap((column, index) => {
    if (index % 2 === 1) return [];
    const [a, b, c, ...rest] = gates.byArrival(column);
    const { sum, carry } = fullAdder(gates, a, b, c);
    return [
      [...rest, sum],
      [...columns[index + 1], carry],
    ];
  });
}

export const diminishedSquarer = defineUnit({
  id: "vergos2004-squarer",
  summary: "diminished-1 squarer whose folded matrix has about half a multiplier's rows",
  paper: papers.squarerDesign,
  provenance: "corrected",
  corrections: [
    {
      printed: "The result has n bits, as if only zero had a zero square.",
      counterExample: "n = 3: the square of 3 is 0 modulo 9, but gives the code of 1.",
      holds: "A zero flag is set when the final adder's operands are complementary.",
    },
    {
      printed: "In the text at hand, the general row for 2a ends in the complement of a[n].",
      counterExample: "n = 7: the square of 65 gives 1, not 97.",
      holds: "The row is a[n-2] down to a[0], then the complement of a[n-1], as in the paper's example.",
    },
  ],
  note:
    "The zero logic is ours. The published delay is out of reach at small n because it counts ceil(n/2) rows, " +
    "where the matrix has two more and even n adds a balancing level.",
  published: ({ n, reduction }) => {
    const [rows, log] = [Math.ceil(n / 2), ceilLog2(n)];
    if (reduction === "array") return undefined;
    return {
      delay: 1 + 4 * treeLevels(rows) + 2 * log + 3,
      area: Math.ceil((n * n) / 2 + 7 * n * rows + 4.5 * n * log + 0.5 * n + 6),
      basis: "the paper's formulas, without zero logic or balancing adders, and with half adders charged as full ones",
    };
  },
  op: "sqr",
  form: "2^n+1",
  operands: ["diminished-1"],
  result: "diminished-1",
  options: fermatOptions,
  build(gates, [a], options) {
    const { n } = options;
    const { columns } = gates.block("partial products", () => ({ columns: foldedMatrix(gates, low(a)) }));
    const rows =
      n % 2 === 1 ? rowsOf(columns) : gates.block("balancing adders", () => rowsOf(balanced(gates, columns)));
    // The corrections cancel only with the 1 that the adders of a row of zeros bring.
    const square = sumFermatRows(gates, [...rows, constant(0, n)], options);
    return gates.block("zero logic", () => [...gates.mask(low(square), not(top(a))), gates.or(top(a), top(square))]);
  },
});
