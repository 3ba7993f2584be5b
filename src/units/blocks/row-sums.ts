import type { Gates } from "../../netlist/builder.ts";
import { ONE, type Word, ZERO } from "../../netlist/wires.ts";
import {
  augmentedAdd,
  type EndAroundCore,
  endAroundAdd,
  endAroundCores,
  type InvertedCore,
  invertedCores,
} from "./adders.ts";
import { type Reduction, reduceRows, reductions } from "./carry-save.ts";

/** The back end that most multipliers and multi-operand adders share: a carry-save tree, then one modular adder. */

export const mersenneOptions = { reduction: reductions, core: endAroundCores, zero: ["double", "single"] } as const;

/** The sum of the rows modulo 2^n-1. Even a single-zero adder gives all ones if both its operands are all ones. */
export function sumMersenneRows(
  gates: Gates,
  rows: readonly Word[],
  { reduction, core, zero }: { reduction: Reduction; core: EndAroundCore; zero: "double" | "single" },
): Word {
  const [sum, carry] = gates.block("carry-save tree", () => reduceRows(gates, rows, "plain", reduction));
  return gates.block("final adder", () => endAroundAdd(gates, sum, carry, core, zero === "single" ? ONE : ZERO));
}

export const fermatOptions = { reduction: reductions, core: invertedCores } as const;

/** (the sum of r rows + r - 1) modulo 2^n+1, on n+1 bits, for r of at least 2. */
export function sumFermatRows(
  gates: Gates,
  rows: readonly Word[],
  { reduction, core }: { reduction: Reduction; core: InvertedCore },
): Word {
  const [sum, carry] = gates.block("carry-save tree", () => reduceRows(gates, rows, "inverted", reduction));
  return gates.block("final adder", () => augmentedAdd(gates, sum, carry, core));
}
