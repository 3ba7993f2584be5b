import { constant, resized, ZERO } from "../../netlist/wires.ts";
import { seriesAdd, seriesNetworks } from "../adders/bayoumi1987-adder.ts";
import { alternatingWords } from "../blocks/alternating-words.ts";
import { reduceRows, reductions } from "../blocks/carry-save.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const seriesGenerator = defineUnit({
  id: "piestrak1994-rg",
  summary: "residue generator: alternately inverted n-bit groups, a carry-save tree and two adders in series",
  paper: papers.weightedComponents,
  after: "Piestrak, 1994",
  provenance: "reconstructed",
  note: "It follows the description by Vergos and Bakalis, and ends in bayoumi1987-adder.",
  op: "fwd",
  form: "2^n+1",
  operands: [],
  result: "weighted",
  options: { reduction: reductions, network: seriesNetworks },
  build(gates, [x], { n, reduction, network }) {
    if (x.length <= n) return resized(x, n + 1);
    const groups = gates.block("groups", () => alternatingWords(x, n));
    // The tree adds Q - 1 to Q groups and the constant, and each inverted group loses 2.
    const rows = [...groups, constant(groups.length % 2 === 1 ? 0 : 1, n)];
    const [sum, carry] = gates.block("carry-save tree", () => reduceRows(gates, rows, "inverted", reduction));
    return gates.block("final adder", () => seriesAdd(gates, [...sum, ZERO], [...carry, ZERO], network));
  },
});
