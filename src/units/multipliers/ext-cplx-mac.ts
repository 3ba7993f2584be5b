import { addStored } from "../adders/ext-cplx-add.ts";
import { accumulate } from "../adders/jaberipur-cplx-add.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { translate } from "../translators.ts";
import { defineUnit } from "../unit.ts";
import { complexMultiplier, complexProduct } from "./jaberipur-cplx-mul.ts";

export const complexMac = defineUnit({
  id: "ext-cplx-mac",
  summary: "multiply-accumulate for the pair 2^n±j, with the product left in stored form",
  paper: papers.complexChannels,
  provenance: "extension",
  note:
    "The paper's multiplier feeds the stored operand of the paper's adder. An addend that is itself in stored form " +
    "takes ext-cplx-add instead.",
  op: "mac",
  form: "complex",
  fusedFrom: complexMultiplier.id,
  operands: ["diminished-1", "diminished-1", "channel"],
  result: "stored",
  options: { network: networks },
  build(gates, [a, b, c], { encoding, network }) {
    const product = gates.block("multiplier", () => complexProduct(gates, a, b, network));
    if (encoding === "stored") return gates.block("adder", () => addStored(gates, product, "+", c, network));
    const addend = gates.adapter("addend translator", () => translate(gates, c, encoding, "diminished-1"));
    return gates.block("adder", () => accumulate(gates, addend, product, network));
  },
});
