import { concat, constant, not, resized } from "../../netlist/wires.ts";
import { augmentedAdd, invertedCores } from "../blocks/adders.ts";
import { carrySave } from "../blocks/carry-save.ts";
import { storedParts } from "../blocks/stored-form.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const complexReverse = defineUnit({
  id: "jaberipur-cplx-rev",
  summary: "the pair 2^n±j to one ordinary residue modulo 2^2n+1",
  paper: papers.complexChannels,
  provenance: "reconstructed",
  note:
    "The paper gives the sum 2^2n + I:R + 2^n c + ~b, whose main operand is too large for a stock modulo adder. " +
    "Here the 2^2n is part of a constant row.",
  op: "get",
  form: "complex",
  operands: ["stored"],
  result: "weighted",
  options: { core: invertedCores },
  build(gates, [word], { n, modulus, core }) {
    const { real, imaginary, borrow, carry } = storedParts(word);
    const storedBits = concat(resized([carry], n), resized([not(borrow)], n));
    // 2^2n is -1, and the carry-save row and the adder each add 1.
    const correction = constant(modulus - 3n, 2 * n);
    const [u, v] = gates.block("carry-save row", () =>
      carrySave(gates, concat(imaginary, real), storedBits, correction, "inverted"),
    );
    return gates.block("final adder", () => augmentedAdd(gates, u, v, core));
  },
});
