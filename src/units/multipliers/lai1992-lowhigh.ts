import { complement, low, not, ONE, top } from "../../netlist/wires.ts";
import { add, increment } from "../blocks/adders.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { binaryProduct } from "./beuchat2004-mul-nxn.ts";

export const lowHighMultiplier = defineUnit({
  id: "lai1992-lowhigh",
  summary: "IDEA's Low-High algorithm: a binary product, a comparison of its halves, and their difference",
  paper: papers.multiplierFamily,
  after: "Lai, 1992",
  provenance: "reconstructed",
  note: "The algorithm was written for software. Here each of its tests drives a multiplexer.",
  op: "mul",
  form: "2^n+1",
  operands: ["idea", "idea"],
  result: "idea",
  options: { network: networks },
  build(gates, [x, y], { network }) {
    const product = binaryProduct(gates, x, y, network);
    // A code of 0 is -1, so the answer is 1 - other = ~other + 2. The binary product's high half is 0 already.
    const lowHalf = gates.block("operands of 2^n", () => {
      const [xIsZero, yIsZero] = [x, y].map((word) => not(gates.any(...word)));
      const [lowest, ...upper] = complement(gates.choose(xIsZero, y, x));
      const negated = [lowest, ...low(increment(gates, upper, ONE, network))];
      return gates.choose(gates.or(xIsZero, yIsZero), negated, product.low);
    });
    const wraps = gates.block("comparator", () => top(add(gates, product.high, complement(lowHalf), network)));
    const difference = gates.block("subtracter", () =>
      low(add(gates, lowHalf, complement(product.high), network, ONE)),
    );
    return gates.block("correction", () =>
      gates.choose(wraps, low(increment(gates, difference, ONE, network)), difference),
    );
  },
});
