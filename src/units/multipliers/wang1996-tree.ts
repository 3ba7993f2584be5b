import type { Gates } from "../../netlist/builder.ts";
import { complement, constant, ONE, resized, rotateInverting, type Word } from "../../netlist/wires.ts";
import { addThenCorrect } from "../adders/wang1996-moma.ts";
import { augmentedAdd } from "../blocks/adders.ts";
import { carrySave, reduceRows, reductions } from "../blocks/carry-save.ts";
import { countOnes } from "../blocks/counter.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** Row k is the code of 2^k·A, or all zeros. Row 0 is that of A or 2A, which adds the 1 that the code of B lacks. */
function partialProducts(gates: Gates, a: Word, b: Word): Word[] {
  return b.map((bit, k) =>
    k === 0 ? gates.choose(bit, rotateInverting(a, 1), a) : gates.mask(rotateInverting(a, k), bit),
  );
}

export const diminishedTreeMultiplier = defineUnit({
  id: "wang1996-tree",
  summary: "diminished-1 multiplier with n rows and a counter of the rows that are zero",
  paper: papers.treeArchitecture,
  provenance: "corrected",
  corrections: [
    {
      printed: "Equation 10 states the rule for multiplying by any 2^k, but shows the bits for k = 3.",
      counterExample: "n = 8, k = 1, A = 1: it gives the code 00000111, not 00000001.",
      holds: "The code is rotated by k places, and the k bits that wrap are inverted.",
    },
  ],
  note:
    "The paper leaves the kind of fast adder open. The one-step finish is ours: " +
    "a row of half adders and a diminished-1 adder replace the binary adder and incrementer.",
  op: "mul",
  form: "2^n+1",
  operands: ["diminished-1-nonzero", "diminished-1-nonzero"],
  result: "diminished-1",
  options: { reduction: reductions, network: networks, finish: ["two-step", "one-step"] },
  build(gates, [a, b], { n, reduction, network, finish }) {
    const products = gates.block("partial products", () => partialProducts(gates, a, b));
    // A row of zeros is the code of 1, not of 0, so the number of such rows is taken off again.
    const zeroRows = gates.block("zero counter", () => countOnes(gates, complement(b.slice(1))));
    const rows = [...products, complement(resized(zeroRows, n))];
    const pair = gates.block("carry-save tree", () => reduceRows(gates, rows, "inverted", reduction));
    if (finish === "two-step") return addThenCorrect(gates, pair, ONE, network);
    const [sum, carry] = gates.block("half-adder row", () => carrySave(gates, ...pair, constant(0, n), "inverted"));
    return gates.block("final adder", () => augmentedAdd(gates, sum, carry, network));
  },
});
