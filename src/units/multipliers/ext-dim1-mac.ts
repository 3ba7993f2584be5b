import type { Gates } from "../../netlist/builder.ts";
import { low, not, resized, top, type Wire, type Word } from "../../netlist/wires.ts";
import { decrement } from "../blocks/adders.ts";
import { halfAdder } from "../blocks/cells.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { type DiminishedBoothRows, diminishedBoothMultiplier, diminishedBoothRows } from "./sousa2005-booth-dim1.ts";

/**
 * A zero factor makes the multiplier's rows come to 0, but the code of zero is -1. This takes the 1 from the two low
 * bits of the correction row. They are both 0 only when the first product is all ones, which then gives it instead.
 */
function lowerIfZero(gates: Gates, { products, correction }: DiminishedBoothRows, zero: Wire): Word[] {
  const [first, ...rest] = products;
  const difference = decrement(gates, correction.slice(0, 2), zero);
  const paid = not(top(difference));
  return [
    first.with(0, gates.and(first[0], paid)),
    ...rest,
    [...gates.mask(low(difference), paid), ...correction.slice(2)],
  ];
}

export const diminishedBoothMac = defineUnit({
  id: "ext-dim1-mac",
  summary: "the diminished-1 Booth rows and the addend in one tree, with every zero flag absorbed ahead of it",
  paper: papers.universalArchitecture,
  provenance: "extension",
  note: "The paper has the multiplier only. No multiplexer or mask follows the final adder, even for zero operands.",
  op: "mac",
  fusedFrom: diminishedBoothMultiplier.id,
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1", "diminished-1"],
  result: "diminished-1",
  options: fermatOptions,
  build(gates, [x, y, c], options) {
    const rows = diminishedBoothRows(gates, x, y, true);
    const product = gates.block("zero logic", () => lowerIfZero(gates, rows, gates.or(top(x), top(y))));
    // A zero addend, whose code is -1, enters as a row of ones, worth -2, and 1 more in the constant row.
    const addend = gates.block("addend rows", () => {
      const { sum, carry } = halfAdder(gates, rows.constant, top(c));
      return [resized([sum, carry], options.n), low(c).map((wire) => gates.or(wire, top(c)))];
    });
    return sumFermatRows(gates, [...product, ...addend], options);
  },
});
