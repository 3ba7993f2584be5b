import { low, not, ONE, top } from "../../netlist/wires.ts";
import { cyclicGroup, halfSums } from "../blocks/carries.ts";
import { groupsOf, inputCells, propagates } from "../blocks/input-cells.ts";
import { networks, prefixes } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const unifiedAdder = defineUnit({
  id: "vergos2012-unified",
  summary: "diminished-1 adder made of a modulo 2^n-1 adder, an AND tree and a row of XORs",
  paper: papers.adderDesign,
  provenance: "corrected",
  corrections: [
    {
      printed: "Any modulo 2^n-1 adder can serve as the core.",
      counterExample: "n = 4: on a core with a single zero, 0 + 16 gives 1.",
      holds: "The core must give all ones for complementary operands.",
    },
  ],
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { network: networks, propagate: propagates },
  build(gates, [a, b], { n, network, propagate }) {
    const cells = gates.block("input cells", () => inputCells(gates, low(a), low(b), propagate));
    const mersenneSum = gates.block("modulo 2^n-1 adder", () => {
      const bits = groupsOf(cells);
      const carries = bits.map((_, bit) => cyclicGroup(gates, bits, bit - 1, n).g);
      return halfSums(gates, cells.h, carries);
    });
    const runs = gates.block("AND tree", () => prefixes(network, cells.h, (upper, lower) => gates.and(upper, lower)));
    // The two adders' carries differ exactly where every half sum below is 1.
    const flips = gates.block("zero handling", () => gates.mask([ONE, ...runs], not(gates.or(top(a), top(b)))));
    const sum = gates.block("XOR row", () => halfSums(gates, mersenneSum, flips));
    return [...sum, gates.block("zero flag", () => gates.or(gates.and(top(a), top(b)), top(flips)))];
  },
});
