import { low, top } from "../../netlist/wires.ts";
import { decrement } from "../blocks/adders.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const doubleLsbForward = defineUnit({
  id: "jaberipur-dlsb-forward",
  summary: "any n+1 bits to a double-LSB residue: a decrementer whose borrow is stored as the extra bit",
  paper: papers.doubleLsb,
  provenance: "published",
  note: "This is the last step of a forward converter; the paper leaves the reduction to n+1 bits to others.",
  op: "fwd",
  form: "2^n+1",
  operands: [],
  result: "double-lsb",
  inputBits: (n) => n + 1,
  options: { network: networks },
  build: (gates, [r], { network }) => gates.block("decrementer", () => decrement(gates, low(r), top(r), network)),
});
