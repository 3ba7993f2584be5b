import { complement, constant, low, top } from "../../netlist/wires.ts";
import { invertedProducts } from "../blocks/products.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const topBitRowsMultiplier = defineUnit({
  id: "chaves2007-mul",
  summary: "weighted multiplier that takes operands of 2^n as two more rows of the tree, with no multiplexer",
  paper: papers.balancedSets,
  provenance: "corrected",
  corrections: [
    {
      printed: "In the text at hand, the top-bit rows of equations 6 and 9 invert only the other operand.",
      counterExample: "n = 4: 3·5 gives 2.",
      holds: "The whole product is inverted, so these rows are NAND gates.",
    },
    {
      printed: "In the text at hand, the wrapped bits of equation 8 invert only y.",
      counterExample: "n = 4: 3·5 gives 5.",
      holds: "A wrapped bit is the NAND of the two operand bits.",
    },
  ],
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: fermatOptions,
  build(gates, [x, y], options) {
    const { n } = options;
    const products = gates.block("partial products", () => invertedProducts(gates, low(y), low(x)));
    const topRows = gates.block("top-bit rows", () =>
      [gates.mask(low(x), top(y)), gates.mask(low(y), top(x))].map(complement),
    );
    // With the 1 that its adders bring, the constant row is worth 5. At n = 2 that is the modulus.
    const theta = n === 2 ? [] : [constant(4, n)];
    const sum = sumFermatRows(gates, [...products, ...topRows, ...theta], options);
    return gates.block("top-bit product", () => sum.with(0, gates.or(sum[0], gates.and(top(x), top(y)))));
  },
});
