import { low, top, ZERO } from "../../netlist/wires.ts";
import { inputCells } from "../blocks/input-cells.ts";
import { networks } from "../blocks/prefix.ts";
import { defineUnit } from "../unit.ts";
import { incrementingAdd } from "./zimmermann1999-dim1.ts";

export const compactDiminishedAdder = defineUnit({
  id: "ext-dim1-add",
  summary: "small diminished-1 adder: half sums propagate, and a zero operand counts as a carry out",
  provenance: "extension",
  note: "It is zimmermann1999-dim1 without the OR gates for propagate, and with the zero flags moved off the carry's path.",
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { network: networks },
  build(gates, [a, b], { network }) {
    const cells = gates.block("input cells", () => inputCells(gates, low(a), low(b), "xor"));
    // Only the carry out reads the top generate, which has a gate to spare while the half sums settle.
    const { g, bothZero } = gates.block("zero handling", () => ({
      g: [...low(cells.g), gates.any(top(cells.g), top(a), top(b))],
      bothZero: gates.and(top(a), top(b)),
    }));
    return incrementingAdd(gates, { ...cells, g }, network, { inhibit: ZERO, bothZero });
  },
});
