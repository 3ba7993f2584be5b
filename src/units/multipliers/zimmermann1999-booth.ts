import type { Gates } from "../../netlist/builder.ts";
import { constant, low, not, top, type Word } from "../../netlist/wires.ts";
import { boothDigit, type Triplet } from "../blocks/booth.ts";
import { standardCorrection, standardRow, tripletsOf } from "../blocks/booth-rows.ts";
import { fermatOptions } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { universalCost } from "./sousa2005-cost.ts";
import { sumRowsOrBypass } from "./zimmermann1999-mul.ts";

/** The rows' corrections as one word. For even n the last of them weighs -1 and joins the first. */
function correctionRow(gates: Gates, triplets: readonly Triplet[], x: Word): Word {
  const [x0, x1, u, t] = [x[0], x[1], x[x.length - 2], top(x)];
  const minusTwo = gates.and(x1, not(x0));
  const middle = triplets.slice(1, -1).flatMap((triplet) => standardCorrection(gates, triplet));
  if (x.length % 2 === 1) return [minusTwo, not(x1), ...middle, gates.and(u, not(t))];
  return [gates.xnor(t, minusTwo), gates.or(not(x1), gates.nor(t, x0)), ...middle];
}

export const zimmermannBoothMultiplier = defineUnit({
  id: "zimmermann1999-booth",
  summary: "weighted Booth multiplier with one correction row; a multiplexer after the tree serves operands of 2^n",
  paper: papers.universalArchitecture,
  after: "Zimmermann, 1999",
  provenance: "reconstructed",
  note:
    "Built from the outline by Sousa and Chaves, with the multiplexer's inputs from Beuchat's account. " +
    "Our selectors take 5 gates a bit, and the published area allows 9.",
  published: ({ n, reduction }) => universalCost(n, reduction, { delay: 11, area: 9 * n * (n / 2 + 1) + 31 * n }),
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: fermatOptions,
  build(gates, [x, y], options) {
    const { n } = options;
    const triplets = tripletsOf(low(x), Math.floor(n / 2) + 1);
    const digits = gates.block("Booth encoder", () => triplets.map((triplet) => boothDigit(gates, triplet)));
    const products = gates.block("partial products", () =>
      digits.map((digit, index) => standardRow(gates, digit, low(y), 2 * index)),
    );
    const correction = gates.block("correction row", () => correctionRow(gates, triplets, low(x)));
    return sumRowsOrBypass(gates, [...products, correction, constant(1, n)], [x, y], options);
  },
});
