import type { Gates } from "../../netlist/builder.ts";
import { low, top, type Wire, type Word } from "../../netlist/wires.ts";
import { carryOperator, carryOut, halfSums } from "../blocks/carries.ts";
import { groupsOf, type InputCells, inputCells } from "../blocks/input-cells.ts";
import { type NetworkName, networks, prefixes } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** A binary prefix adder whose last level adds 1 unless there is a carry out or `inhibit` is set, and the zero flag. */
export function incrementingAdd(
  gates: Gates,
  cells: InputCells,
  network: NetworkName,
  { inhibit, bothZero }: { inhibit: Wire; bothZero: Wire },
): Word {
  const groups = groupsOf(cells);
  const tree = gates.block("prefix tree", () => {
    const spans = prefixes(network, groups, carryOperator(gates));
    return { G: spans.map(({ g }) => g), P: spans.map(({ p }) => p) };
  });
  const carries = gates.block("increment level", () => {
    const entering = gates.nor(inhibit, top(tree.G));
    return [entering, ...low(tree.G).map((g, bit) => carryOut(gates, { g, p: tree.P[bit] }, entering))];
  });
  const sum = gates.block("sum cells", () => halfSums(gates, cells.h, carries));
  return [...sum, gates.block("zero flag", () => gates.or(bothZero, gates.and(top(tree.P), carries[0])))];
}

export const incrementAdder = defineUnit({
  id: "zimmermann1999-dim1",
  summary: "diminished-1 adder: a binary prefix tree and one more level for the inverted carry",
  paper: papers.adderDesign,
  after: "Zimmermann, 1999",
  provenance: "published",
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { network: networks },
  build(gates, [a, b], { network }) {
    const cells = gates.block("input cells", () => inputCells(gates, low(a), low(b)));
    const zeros = gates.block("zero handling", () => ({
      inhibit: gates.or(top(a), top(b)),
      bothZero: gates.and(top(a), top(b)),
    }));
    return incrementingAdd(gates, cells, network, zeros);
  },
});
