import type { Gates } from "../../netlist/builder.ts";
import { low, not, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { add, increment } from "../blocks/adders.ts";
import { type Pair, reduceRows, reductions } from "../blocks/carry-save.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** (sum + carry + carryIn + 1) modulo 2^n+1 in two carry-propagate steps. The second one's carry-out flags zero. */
export function addThenCorrect(gates: Gates, [sum, carry]: Pair, carryIn: Wire, network: NetworkName): Word {
  const total = gates.block("final adder", () => add(gates, sum, carry, network, carryIn));
  return gates.block("carry correction", () => increment(gates, low(total), not(top(total)), network));
}

export const diminishedTreeAdder = defineUnit({
  id: "wang1996-moma",
  summary: "diminished-1 multi-operand adder: an inverted-carry tree, a binary adder and an incrementer",
  paper: papers.treeArchitecture,
  provenance: "published",
  note: "The paper leaves the kind of fast adder open.",
  op: "sum",
  form: "2^n+1",
  operands: ["diminished-1-nonzero"],
  result: "diminished-1",
  options: { reduction: reductions, network: networks },
  build(gates, operands, { reduction, network }) {
    const pair = gates.block("carry-save tree", () => reduceRows(gates, operands, "inverted", reduction));
    return addThenCorrect(gates, pair, ZERO, network);
  },
});
