import type { Gates } from "../../netlist/builder.ts";
import { low, top, type Word } from "../../netlist/wires.ts";
import { subtractWords } from "../adders/beuchat2004-add.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { binarySum, product, termsOf } from "../blocks/terms.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** The halves of the binary product of two n-bit words. */
export function binaryProduct(gates: Gates, x: Word, y: Word, network: NetworkName): { low: Word; high: Word } {
  return gates.block("n×n multiplier", () => {
    const whole = binarySum(gates, product(gates, termsOf(x), termsOf(y)), 2 * x.length, network);
    return { low: whole.slice(0, x.length), high: whole.slice(x.length) };
  });
}

export const binaryCoreMultiplier = defineUnit({
  id: "beuchat2004-mul-nxn",
  summary: "Algorithm 1: an n×n binary multiplier, then its low half less its high half",
  paper: papers.multiplierFamily,
  provenance: "published",
  note: "The paper leaves the binary multiplier to the FPGA. Here it is an AND array, a tree and an adder.",
  op: "mul",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: { network: networks },
  build(gates, [x, y], { network }) {
    const halves = binaryProduct(gates, low(x), low(y), network);
    // An operand of 2^n is -1 and makes the binary product 0, so what is left of the answer can be ORed in.
    const [a, b] = gates.block("top bits", () => {
      const [both, odd] = [gates.and(top(x), top(y)), gates.xor(top(x), top(y))];
      return [
        halves.low.with(0, gates.or(halves.low[0], both)),
        halves.high.map((wire, bit) => gates.or(wire, gates.and(odd, gates.or(x[bit], y[bit])))),
      ];
    });
    return subtractWords(gates, a, b, network);
  },
});
