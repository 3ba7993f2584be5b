import type { Gates } from "../../netlist/builder.ts";
import { constant, low, resized, top, type Word } from "../../netlist/wires.ts";
import { augmentedAdd, type InvertedCore } from "../blocks/adders.ts";
import { type Pair, type Reduction, reduceRows } from "../blocks/carry-save.ts";
import { invertedProducts } from "../blocks/products.ts";
import { fermatOptions } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/**
 * An operand of 2^n is -1 and has no other bit set. The final adder, which adds 1, then gets the complement of the
 * other operand and 1, or two zeros if both operands are 2^n.
 */
function bypass(gates: Gates, [sum, carry]: Pair, x: Word, y: Word): Pair {
  const [either, justOne] = [gates.or(top(x), top(y)), gates.xor(top(x), top(y))];
  const complemented = low(x).map((wire, bit) => gates.nor(wire, y[bit]));
  return [
    gates.choose(either, gates.mask(complemented, justOne), sum),
    gates.choose(either, resized([justOne], carry.length), carry),
  ];
}

/** x·y, from rows that make the product of their low n bits. Operands of 2^n go round the tree. */
export function sumRowsOrBypass(
  gates: Gates,
  rows: readonly Word[],
  [x, y]: readonly Word[],
  { reduction, core }: { reduction: Reduction; core: InvertedCore },
): Word {
  const reduced = gates.block("carry-save tree", () => reduceRows(gates, rows, "inverted", reduction));
  const [sum, carry] = gates.block("2^n correction", () => bypass(gates, reduced, x, y));
  return gates.block("final adder", () => augmentedAdd(gates, sum, carry, core));
}

export const zimmermannMultiplier = defineUnit({
  id: "zimmermann1999-mul",
  summary: "weighted multiplier with n AND and NAND rows; a multiplexer after the tree serves operands of 2^n",
  paper: papers.balancedSets,
  after: "Zimmermann, 1999",
  provenance: "reconstructed",
  note:
    "The multiplexer's inputs, and the constant as a row of the tree, follow Beuchat's account of this design. " +
    "The result has n + 1 bits, so that a zero product differs from 2^n.",
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: fermatOptions,
  build(gates, [x, y], options) {
    const products = gates.block("partial products", () => invertedProducts(gates, low(y), low(x)));
    return sumRowsOrBypass(gates, [...products, constant(2, options.n)], [x, y], options);
  },
});
