import type { Gates } from "../../netlist/builder.ts";
import { constant, low, type Word } from "../../netlist/wires.ts";
import { invertedProducts } from "../blocks/products.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/**
 * The n + 3 rows of a·b + a + b, which is the product's code. The products come out n + 2 short, and that is what
 * the tree and the final adder add, but only with the row of zeros in place.
 */
export function diminishedMatrix(gates: Gates, a: Word, b: Word): Word[] {
  return [...gates.block("partial products", () => invertedProducts(gates, b, a)), a, b, constant(0, a.length)];
}

export const diminishedMatrixMultiplier = defineUnit({
  id: "efstathiou2005-dim1",
  summary: "diminished-1 multiplier with n + 3 rows, no recoding and no zero handling",
  paper: papers.lvYao,
  after: "Efstathiou, Vergos, Dimitrakopoulos and Nikolos, 2005",
  provenance: "reconstructed",
  note:
    "Lv and Yao only outline it, so this is their matrix and tree without their zero logic. " +
    "A zero product, such as 3·3 modulo 9, reads as 1.",
  op: "mul",
  form: "2^n+1",
  operands: ["diminished-1-nonzero", "diminished-1-nonzero"],
  result: "diminished-1-nonzero",
  options: fermatOptions,
  build: (gates, [a, b], options) => low(sumFermatRows(gates, diminishedMatrix(gates, a, b), options)),
});
