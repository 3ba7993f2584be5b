import { mod } from "../../math/integers.ts";
import { low, top } from "../../netlist/wires.ts";
import { augmentedAdd } from "../blocks/adders.ts";
import { carrySave, reduceRows } from "../blocks/carry-save.ts";
import { countOnes } from "../blocks/counter.ts";
import { decoder } from "../blocks/residues.ts";
import { fermatOptions } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { refusesLoneOperand } from "./operand-count.ts";

export const countingMultiAdder = defineUnit({
  id: "vergos2008-moma-count",
  summary: "weighted multi-operand adder that counts the operands' top bits and decodes the count into one more row",
  paper: papers.weightedComponents,
  provenance: "corrected",
  corrections: [
    {
      printed: "The method is explained as a cascade of diminished-1 adders.",
      counterExample: "n = 3: 7 + 0 + 0 + 0 gives 8, as a partial sum of 2^n leaves an n-bit adder as 0.",
      holds: "Only the carry-save form, which is the actual proposal, is always right.",
    },
    {
      printed: "In the text at hand, the multiplexers are given both behaviours for a select of 1.",
      counterExample: "n = 2: without the bypass, 4 + 4 + 0 + 0 gives 4, where 3 is right.",
      holds: "A correction of 2^n bypasses the last carry-save row.",
    },
  ],
  note: "The paper gives the decoder for one case only; here it is derived for any n and number of operands.",
  refuses: refusesLoneOperand,
  op: "sum",
  form: "2^n+1",
  operands: ["weighted"],
  result: "weighted",
  options: fermatOptions,
  build(gates, operands, { n, modulus, reduction, core }) {
    const k = BigInt(operands.length);
    const z = gates.block("ones counter", () => countOnes(gates, operands.map(top)));
    // Counts above k never occur. Decoding them as k keeps the logic small, and the top bit 0 where it can be.
    const e = gates.block("decoder", () =>
      decoder(gates, z, n + 1, (ones) => mod(-k - (ones < k ? ones : k), modulus)),
    );
    const [v, w] = gates.block("carry-save tree", () => reduceRows(gates, operands.map(low), "inverted", reduction));
    const [s, c] = gates.block("correction row", () => carrySave(gates, v, w, low(e), "inverted"));
    const [f, g] = gates.block("bypass", () => [gates.choose(top(e), v, s), gates.choose(top(e), w, c)]);
    return gates.block("final adder", () => augmentedAdd(gates, f, g, core));
  },
});
