import { ceilLog2, pow2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, low, top, type Word } from "../../netlist/wires.ts";
import { add } from "../blocks/adders.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit, preferring } from "../unit.ts";

/** The comparisons with this adder assume Kogge-Stone trees. */
export const seriesNetworks = preferring("kogge-stone", networks);

/** a + b modulo 2^n+1, all three weighted: add, take the modulus away, and keep that if it leaves no borrow. */
export function seriesAdd(gates: Gates, a: Word, b: Word, network: NetworkName): Word {
  const n = a.length - 1;
  const sum = gates.block("first adder", () => add(gates, a, b, network));
  const lessModulus = gates.block("second adder", () => add(gates, sum, constant(-pow2(n) - 1n, n + 2), network));
  return gates.block("multiplexer", () => gates.choose(top(lessModulus), lessModulus.slice(0, n + 1), low(sum)));
}

export const seriesAdder = defineUnit({
  id: "bayoumi1987-adder",
  summary: "weighted adder: two binary adders in series and a multiplexer",
  paper: papers.weightedComponents,
  after: "Bayoumi and Jullien, 1987",
  provenance: "published",
  note: "The second adder has a constant operand, which folds into its gates here; the published figures count a whole adder.",
  published({ n, network }) {
    if (network !== "kogge-stone") return undefined;
    const [narrow, wide] = [ceilLog2(n), ceilLog2(n + 1)];
    return {
      delay: 2 * narrow + 2 * wide + 8,
      area: Math.round(1.5 * n * narrow + 1.5 * (n + 1) * wide + 13 * n + 8),
      basis: "the formulas that Vergos and Bakalis give for this design",
    };
  },
  op: "add",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: { network: seriesNetworks },
  build: (gates, [a, b], { network }) => seriesAdd(gates, a, b, network),
});
