import type { Gates } from "../../netlist/builder.ts";
import { concat, low, not, top, type Word } from "../../netlist/wires.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { splitAdd } from "../blocks/split-adders.ts";
import { storedParts, storedWord } from "../blocks/stored-form.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/**
 * A diminished-1 x plus a stored y, in stored form. The 1 that a non-zero x lacks cancels y's borrow or enters as a
 * carry. If x is zero neither adder overflows, so y's stored bits pass through.
 */
export function accumulate(gates: Gates, x: Word, y: Word, network: NetworkName): Word {
  const zero = top(x);
  const { real, imaginary, borrow, carry } = storedParts(y);
  const carriesIn = gates.block("carries in", () => ({
    real: gates.nor(borrow, zero),
    imaginary: gates.and(carry, not(zero)),
  }));
  const sum = splitAdd(gates, [low(x), concat(imaginary, real)], [carriesIn.real, carriesIn.imaginary], network);
  const storedBits = gates.block("stored bits", () => ({
    borrow: gates.or(sum.borrow, gates.and(borrow, zero)),
    carry: gates.or(sum.carry, gates.and(carry, zero)),
  }));
  return storedWord({ ...sum, ...storedBits });
}

export const complexAdder = defineUnit({
  id: "jaberipur-cplx-add",
  summary: "two independent n-bit adders for the pair 2^n±j, with their carries stored",
  paper: papers.complexChannels,
  provenance: "corrected",
  corrections: [
    {
      printed: "In the text at hand the real adder's carry-in is the NAND of the stored borrow and the zero flag.",
      counterExample: "0 + 0 gives 1 at any n.",
      holds: "It is their NOR.",
    },
  ],
  op: "add",
  form: "complex",
  operands: ["diminished-1", "stored"],
  result: "stored",
  options: { network: networks },
  build: (gates, [x, y], { network }) => accumulate(gates, x, y, network),
});
