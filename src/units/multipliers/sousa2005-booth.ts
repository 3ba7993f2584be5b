import type { Gates } from "../../netlist/builder.ts";
import { complement, constant, low, not, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { boothDigit, type Triplet } from "../blocks/booth.ts";
import { standardCorrection, standardRow, tripletsOf } from "../blocks/booth-rows.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { sumOfProducts } from "../blocks/two-level.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { universalCost } from "./sousa2005-cost.ts";

/** Table VIII: the bits of CT that the first and last triplets make, with the cases X = 2^n and Y = 2^n among them. */
function endCorrections(gates: Gates, x: Word, yn: Wire): { bottom: Word; top: Word } {
  const n = x.length - 1;
  const [x0, x1, u, t, xn] = [x[0], x[1], x[n - 2], x[n - 1], x[n]];
  const [X0, X1, U, T, XN, YN] = [x0, x1, u, t, xn, yn].map(not);
  const sum = (...terms: Word[]): Wire => sumOfProducts(gates, ...terms);
  if (n % 2 === 0) {
    return {
      bottom: [sum([t, x1, X0], [XN, T, X1], [YN, T, X1], [T, x0]), sum([XN, X1], [xn, yn], [T, x1, X0])],
      top: [],
    };
  }
  return {
    bottom: [sum([u, x1, X0], [YN, x1, X0], [yn, XN, U, X1], [yn, U, x0]), sum([XN, X1], [xn, yn], [yn, U, x1, X0])],
    top: [sum([u, T, YN], [yn, U])],
  };
}

function correctionRow(gates: Gates, middle: readonly Triplet[], x: Word, yn: Wire): Word {
  const ends = endCorrections(gates, x, yn);
  const table = [...ends.bottom, ...middle.flatMap((triplet) => standardCorrection(gates, triplet)), ...ends.top];
  const row = table.with(2, gates.or(table[2], top(x)));
  // At n = 3 bit 2 is also the top bit, and cannot hold what both operands of 2^n put there.
  return row.length === 3 ? gates.choose(gates.and(top(x), yn), constant(1, 3), row) : row;
}

export const universalBoothMultiplier = defineUnit({
  id: "sousa2005-booth",
  summary: "weighted Booth multiplier whose first, last and correction rows absorb operands of 2^n",
  paper: papers.universalArchitecture,
  provenance: "reconstructed",
  corrections: [
    {
      printed: "In the text at hand, the coefficient of 2^k in equation 11 ends in the term x[k].",
      counterExample: "n = 4: 4·0 gives 4.",
      holds: "That term is x[k+1] AND x[k-1], as in Table VIII.",
    },
    {
      printed: "In the text at hand, equation 8 lists triplet 100 under -2^k.",
      counterExample: "Triplet 000 then gets a correction of 0 in place of -2^k, and 100 gets 2^k in place of 2^(k+1).",
      holds: "That minterm is triplet 000.",
    },
    {
      printed: "Table VIII is given with no lower limit on n.",
      counterExample: "n = 3: 8·8 gives 6.",
      holds: "It holds from n = 4. At n = 3 the correction row must be 001 when both operands are 2^n.",
    },
  ],
  note:
    "The text at hand lacks Table VI, so the last row for Y = 2^n is derived to fit Table VIII. " +
    "Our selectors take 5 gates a bit, and the published area allows 9.",
  published: ({ n, reduction }) => universalCost(n, reduction, { delay: 9, area: 9 * n * (n / 2 + 1) + 28 * n }),
  n: { min: 3 },
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: fermatOptions,
  build(gates, [x, y], options) {
    const { n } = options;
    const last = Math.floor(n / 2);
    const triplets = tripletsOf(low(x), last + 1);
    const digits = gates.block("Booth encoder", () => {
      // X = 2^n is -1, which is triplet 110.
      const first: Triplet = [gates.or(x[1], x[n]), gates.or(x[0], x[n]), ZERO];
      return triplets.with(0, first).map((triplet) => boothDigit(gates, triplet));
    });
    const products = gates.block("partial products", () => {
      const rows = digits.map((digit, index) => standardRow(gates, digit, low(y), 2 * index));
      // Y = 2^n is -1 too, and then the last row carries -X.
      return rows.with(last, gates.choose(y[n], complement(low(x)), rows[last]));
    });
    const correction = gates.block("correction row", () => correctionRow(gates, triplets.slice(1, last), x, y[n]));
    return sumFermatRows(gates, [...products, correction, constant(1, n)], options);
  },
});
