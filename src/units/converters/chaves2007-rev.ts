import { pow2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import {
  complement,
  concat,
  constant,
  filled,
  low,
  not,
  ONE,
  rotateLeft,
  top,
  type Word,
} from "../../netlist/wires.ts";
import { endAroundCores } from "../blocks/adders.ts";
import { binaryChannelRow, joinQuotient, repeatedRow } from "../blocks/quotient.ts";
import { papers } from "../papers.ts";
import { type Correction, defineReverse, type SetContext } from "../unit.ts";

/** The rows of equation (39), rotated by n - k. H and R together weigh x3; its top bit is set only if no other is. */
function operandRows(gates: Gates, [x1, x2, x3]: readonly Word[], { n, k }: SetContext): Record<string, Word> {
  const merged = low(x3).with(0, gates.or(x3[0], top(x3)));
  return {
    F: repeatedRow(x1, 2 * n, n - k - 1),
    G: binaryChannelRow(x2, 2 * n),
    H: repeatedRow(merged, 2 * n, n - k - 1),
    R: rotateLeft(concat(complement(low(x3)), filled(n - 1, ONE), [not(top(x3))]), n - k),
  };
}

const corrections: readonly Correction[] = [
  {
    printed: "The inverses of (35a) and (35c), and the rows of (39) that follow from them, are given for every k.",
    counterExample: "n = 3, k = 1: the residues (1, 1, 1) give 961.",
    holds: "They hold only for k = n. Every row but G must be rotated left by n - k.",
  },
  {
    printed: "The final adder is any adder modulo 2^2n-1.",
    counterExample: "n = 3, k = 1: with a plain end-around carry, the residues (0, 0, 0) give 1008.",
    holds: "It must have a single zero.",
  },
];

export const balancedReverse = defineReverse({
  id: "chaves2007-rev",
  summary: "reverse converter for {2^n-1, 2^(n+k), 2^n+1}: four 2n-bit rows and one adder",
  paper: papers.balancedSets,
  provenance: "corrected",
  corrections,
  scope: "set",
  op: "rev",
  families: ["three"],
  residues: [["double-zero", "weighted"], ["weighted"], ["weighted"]],
  options: { core: endAroundCores },
  build(gates, residues, context) {
    const rows = gates.block("operand rows", () => operandRows(gates, residues, context));
    return joinQuotient(gates, Object.values(rows), residues[1], context.core);
  },
});

export const balancedDiminishedReverse = defineReverse({
  id: "chaves2007-rev-dim1",
  summary: "chaves2007-rev for a diminished-1 residue, with a constant row for the missing 1",
  paper: papers.balancedSets,
  provenance: "corrected",
  corrections,
  scope: "set",
  op: "rev",
  families: ["three"],
  residues: [["double-zero", "weighted"], ["weighted"], ["diminished-1"]],
  options: { core: endAroundCores },
  build(gates, residues, context) {
    const { n, k, core } = context;
    const rows = gates.block("operand rows", () => ({
      ...operandRows(gates, residues, context),
      K: rotateLeft(constant(pow2(2 * n - 1) - pow2(n - 1), 2 * n), n - k),
    }));
    return joinQuotient(gates, Object.values(rows), residues[1], core);
  },
});
