import type { Gates } from "../../netlist/builder.ts";
import { not, type Wire, type Word } from "../../netlist/wires.ts";
import { type Join, span, splitPoint } from "./prefix.ts";

/** Generate and propagate, of one bit or of a run of bits. */
export interface Group {
  readonly g: Wire;
  readonly p: Wire;
}

export function carryOperator(gates: Gates): Join<Group> {
  return (high, low) => ({ g: carryOut(gates, high, low.g), p: gates.and(high.p, low.p) });
}

export function carryOut(gates: Gates, { g, p }: Group, carryIn: Wire): Wire {
  return gates.or(g, gates.and(p, carryIn));
}

/** One group for each bit, with the OR form of propagate, which is a gate faster than the half sum. */
export function bitGroups(gates: Gates, a: Word, b: Word): Group[] {
  return a.map((wire, bit) => ({ g: gates.and(wire, b[bit]), p: gates.or(wire, b[bit]) }));
}

/** The bitwise XOR of two words. */
export function halfSums(gates: Gates, a: Word, b: Word): Word {
  return a.map((wire, bit) => gates.xor(wire, b[bit]));
}

/** The group of `length` columns downwards from `from`, continuing at the top after column 0. */
export function cyclicGroup(gates: Gates, columns: readonly Group[], from: number, length: number): Group {
  return span((position) => columns[(position + columns.length) % columns.length], from, length, carryOperator(gates));
}

/**
 * The carry into each column of an adder whose inverted carry-out is its carry-in, in ceil(log2 columns) levels
 * (Vergos, Efstathiou and Nikolos, 2002). Where the wrapped part of a span would cost a level, the unwrapped part is
 * taken from `duals`, the columns formed from bit pairs (~p, ~g). That swap needs g to imply p in every bit.
 */
export function doubledCarries(gates: Gates, columns: readonly Group[], duals: readonly Group[]): Word {
  const count = columns.length;
  const upper = splitPoint(count);
  const dual = (from: number, length: number): Wire =>
    not(span((at) => (at >= 0 ? duals[at] : columns[at + count]), from, length, carryOperator(gates)).g);
  return columns.map((_, column) =>
    column === 0 || column < upper
      ? dual(column - 1, count)
      : carryOut(gates, cyclicGroup(gates, columns, column - 1, upper), dual(column - 1 - upper, count - upper)),
  );
}

export function dualOf({ g, p }: Group): Group {
  return { g: not(p), p: not(g) };
}
