import type { Gates } from "../../netlist/builder.ts";
import { low, not, resized, top, type Word } from "../../netlist/wires.ts";
import { sumOptions, sumRows } from "../adders/beuchat2004-moma.ts";
import { invertedProducts } from "../blocks/products.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** When an operand is 2^n, or -1, the first row is empty and takes the complement of the other operand. */
export function withTopBits(gates: Gates, firstRow: Word, x: Word, y: Word): Word {
  const either = gates.or(top(x), top(y));
  return firstRow.map((wire, bit) => gates.or(wire, gates.and(either, gates.nor(x[bit], y[bit]))));
}

export const partialProductMultiplier = defineUnit({
  id: "beuchat2004-mul-pp",
  summary: "Algorithm 2: n modulo-reduced rows and a correction row, with operands of 2^n ORed into the first",
  paper: papers.multiplierFamily,
  provenance: "published",
  n: { min: 3 },
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: sumOptions,
  build(gates, [x, y], { n, ...options }) {
    const rows = gates.block("partial products", () => {
      const [first, ...rest] = invertedProducts(gates, low(y), low(x));
      const either = gates.or(top(x), top(y));
      const correction = [gates.and(top(x), top(y)), not(either), either];
      return [withTopBits(gates, first, x, y), ...rest, resized(correction, n)];
    });
    return sumRows(gates, rows, options);
  },
});
