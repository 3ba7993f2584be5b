import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { complement, low, not, top, type Word } from "../../netlist/wires.ts";
import { type InvertedCore, invertedCores, invertedSums } from "../blocks/adders.ts";
import { bitGroups, halfSums } from "../blocks/carries.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/**
 * The weighted sum of two diminished-1 operands, A* + B* + 2 - a_z - b_z. The half-adder row adds 1 unless an operand
 * is zero, and the final adder always does. That leaves 0 + 0 at 1, which inverting the lowest sum bit repairs.
 */
function addToWeighted(gates: Gates, a: Word, b: Word, core: InvertedCore): Word {
  const [f, g] = gates.block("half-adder row", () => {
    const carries = low(a).map((wire, bit) => gates.and(wire, b[bit]));
    return [halfSums(gates, low(a), b), [not(gates.any(top(carries), top(a), top(b))), ...low(carries)]];
  });
  return gates.block("enhanced adder", () => {
    const halves = halfSums(gates, f, g);
    const repaired = halves.with(0, gates.xor(halves[0], gates.and(top(a), top(b))));
    return [...invertedSums(gates, repaired, bitGroups(gates, f, g), core), gates.all(...halves)];
  });
}

const embeddedConversion = {
  paper: papers.embeddedConversion,
  provenance: "published",
  note:
    "Built from the equations, as the figures were not available. The inversion for 0 + 0 reaches the lowest sum " +
    "bit only: if it also reached the carry tree, 0 + 0 would give 2.",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "weighted",
  options: { core: invertedCores },
} as const;

export const convertingAdder = defineUnit({
  ...embeddedConversion,
  id: "vassalos2011-adder",
  summary: "diminished-1 operands and a weighted sum: a half-adder row replaces the converter",
  published: ({ n }) => ({
    delay: 2 * ceilLog2(n) + 5,
    area: 4.5 * n * ceilLog2(n) + 3.5 * n + 9,
    basis: "Table III, for a final adder of log2 n prefix levels",
  }),
  op: "add",
  build: (gates, [a, b], { core }) => addToWeighted(gates, a, b, core),
});

export const convertingSubtractor = defineUnit({
  ...embeddedConversion,
  id: "vassalos2011-subtractor",
  summary: "diminished-1 operands and a weighted difference: a NOR row ahead of vassalos2011-adder",
  published: ({ n }) => ({
    delay: 2 * ceilLog2(n) + 6,
    area: 4.5 * n * ceilLog2(n) + 4.5 * n + 9,
    basis: "Table III, for a final adder of log2 n prefix levels",
  }),
  op: "sub",
  build(gates, [a, b], { core }) {
    const negated = gates.block("NOR row", () => [...gates.mask(complement(low(b)), not(top(b))), top(b)]);
    return addToWeighted(gates, a, negated, core);
  },
});
