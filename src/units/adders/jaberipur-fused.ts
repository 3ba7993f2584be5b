import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { complement, low, not, top, type Word, ZERO } from "../../netlist/wires.ts";
import { carryOperator, carryOut, halfSums } from "../blocks/carries.ts";
import { groupsOf, inputCells } from "../blocks/input-cells.ts";
import { type NetworkName, networks, prefixes } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit, preferring } from "../unit.ts";

/**
 * a + b modulo 2^n+1, all three weighted. It forms W = a + b + 2^n - 1, which reaches 2^(n+1) exactly when the sum
 * needs reducing. If it does not, a 1 re-enters through the last level of the carry tree.
 */
export function fusedAdd(gates: Gates, a: Word, b: Word, network: NetworkName): Word {
  const { x, y, overflow } = gates.block("carry-save row", () => {
    const { h, g, p } = inputCells(gates, a, b);
    return { x: [...complement(low(h)), top(h)], y: [ZERO, ...low(p)], overflow: top(g) };
  });
  const cells = gates.block("input cells", () => inputCells(gates, x, y));
  const carries = gates.block("carry unit", () => {
    // Position 0 never generates, so the tree spans positions 1..n.
    const spans = prefixes(network, groupsOf(cells).slice(1), carryOperator(gates));
    const short = not(spans[spans.length - 1].g);
    const passes = gates.and(x[0], not(overflow));
    const upper = spans.slice(0, -1).map(({ g, p }) => carryOut(gates, { g, p: gates.and(p, passes) }, short));
    return [gates.and(short, not(overflow)), gates.and(short, passes), ...upper];
  });
  return gates.block("sum cells", () =>
    halfSums(gates, [...low(cells.h), gates.xor(top(cells.h), carries[0])], carries),
  );
}

export const fusedAdder = defineUnit({
  id: "jaberipur-fused",
  summary: "weighted adder that forms A + B + 2^n - 1 and fuses the correcting increment into its carry tree",
  paper: papers.doubleLsb,
  provenance: "corrected",
  corrections: [
    {
      printed: "In the text at hand, Fig. 2 has XOR sums below position n.",
      counterExample: "n = 4: 0 + 0 gives 17.",
      holds: "They are XNORs.",
    },
    {
      printed: "In the text at hand, a[n]·b[n] has no bar in equation (3).",
      counterExample: "n = 4: 0 + 0 gives 28.",
      holds: "The 1 re-enters only if that product is 0.",
    },
    {
      printed: "A sum bit is p[i] XOR c[i], with p defined as an OR.",
      counterExample: "n = 4: 0 + 1 gives 3.",
      holds: "It is the half sum XOR c[i].",
    },
    {
      printed: "The top sum bit has the same form as the others.",
      counterExample: "n = 4: 0 + 0 gives 16.",
      holds: "It is also XORed with the re-entering carry.",
    },
  ],
  note: "The low n bits meet the published delay; the corrected top bit takes one gate more.",
  published: ({ n }) => ({ delay: 2 * ceilLog2(n) + 7, basis: "the paper's 2 log n + 7; it gives no area" }),
  op: "add",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: { network: preferring("kogge-stone", networks) },
  build: (gates, [a, b], { network }) => fusedAdd(gates, a, b, network),
});
