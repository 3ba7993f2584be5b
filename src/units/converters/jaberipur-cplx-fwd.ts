import { chunks, complement, filled, ONE } from "../../netlist/wires.ts";
import { augmentedAdd, invertedCores } from "../blocks/adders.ts";
import { carrySave } from "../blocks/carry-save.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const complexForward = defineUnit({
  id: "jaberipur-cplx-fwd",
  summary: "5n bits to the pair 2^n±j: one carry-save row and one modulo 2^2n+1 adder",
  paper: papers.complexChannels,
  provenance: "corrected",
  corrections: [
    {
      printed: "The appendix leaves the two carry-save rows U and V to a modulo 2^2n+1 adder.",
      counterExample: "n = 3, 25630: the usual adder gives U + V + 1 = 20, which is the code of 21 and not of 20.",
      holds: "The adder must give exactly U + V, so a row of ones, worth -2, goes in ahead of it.",
    },
  ],
  op: "fwd",
  form: "complex",
  operands: [],
  inputBits: (n) => 5 * n,
  result: "diminished-1",
  options: { core: invertedCores },
  build(gates, [z], { n, core }) {
    const [z0, z1, z2] = chunks(z, 2 * n);
    const [u, v] = gates.block("carry-save row", () => carrySave(gates, z2, complement(z1), z0, "inverted"));
    return gates.block("final adder", () =>
      augmentedAdd(gates, ...carrySave(gates, u, v, filled(2 * n, ONE), "inverted"), core),
    );
  },
});
