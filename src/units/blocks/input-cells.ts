import type { Gates } from "../../netlist/builder.ts";
import type { Word } from "../../netlist/wires.ts";
import { type Group, halfSums } from "./carries.ts";

/** The first stage of a prefix adder: half sum, generate and propagate, as words that a block can show. */
export interface InputCells {
  readonly h: Word;
  readonly g: Word;
  readonly p: Word;
}

/** The OR form of propagate is a gate faster; the XOR form is the half sum, and so costs nothing. */
export const propagates = ["or", "xor"] as const;
export type Propagate = (typeof propagates)[number];

export function inputCells(gates: Gates, a: Word, b: Word, propagate: Propagate = "or"): InputCells {
  const h = halfSums(gates, a, b);
  const g = a.map((wire, bit) => gates.and(wire, b[bit]));
  return { h, g, p: propagate === "xor" ? h : a.map((wire, bit) => gates.or(wire, b[bit])) };
}

export function groupsOf({ g, p }: InputCells): Group[] {
  return g.map((wire, bit) => ({ g: wire, p: p[bit] }));
}
