import type { Gates } from "../../netlist/builder.ts";
import { filled, low, not, ONE, top, type Word } from "../../netlist/wires.ts";
import { augmentedAdd, invertedCores } from "../blocks/adders.ts";
import { carrySave, type Pair } from "../blocks/carry-save.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const lowCells = ["simplified", "full"] as const;

/**
 * Two n-bit rows with U + Y + 1 = A + B modulo 2^n+1. As 2^n is -1, the operands' top bits become a third row,
 * 2^n - 2 - a[n] - b[n]. The simplified cells use the fact that a set top bit clears all the others.
 */
export function absorbTopBits(gates: Gates, a: Word, b: Word, cells: (typeof lowCells)[number]): Pair {
  const both = gates.and(top(a), top(b));
  const correction = [gates.xnor(top(a), top(b)), not(both), ...filled(a.length - 3, ONE)];
  if (cells === "full") return carrySave(gates, low(a), low(b), correction, "inverted");

  const sums = low(a).map((wire, bit) => gates.xnor(wire, b[bit]));
  const carries = low(a).map((wire, bit) => gates.or(wire, b[bit]));
  sums[0] = gates.xnor(gates.or(a[0], top(a)), gates.or(b[0], top(b)));
  sums[1] = gates.and(sums[1], not(both));
  carries[0] = gates.and(carries[0], gates.nor(top(a), top(b)));
  return [sums, [not(top(carries)), ...low(carries)]];
}

export const weightedAdder = defineUnit({
  id: "vergos2008-weighted",
  summary: "weighted adder on a diminished-1 core: one carry-save row absorbs the top bits",
  paper: papers.unifyingApproach,
  provenance: "published",
  note: "The simplified low cells are derived from the text, as their figure was not available.",
  op: "add",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: { core: invertedCores, cells: lowCells },
  build(gates, [a, b], { core, cells }) {
    const [u, y] = gates.block("carry-save row", () => absorbTopBits(gates, a, b, cells));
    return gates.block("final adder", () => augmentedAdd(gates, u, y, core));
  },
});
