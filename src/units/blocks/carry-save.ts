import type { Gates } from "../../netlist/builder.ts";
import { not, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { fullAdder, halfAdder } from "./cells.ts";

/**
 * What becomes of a carry that leaves the top column: `dropped` modulo 2^n, `plain` (re-entering at the bottom)
 * modulo 2^n-1, `inverted` modulo 2^n+1. Each row of adders with an inverted carry adds 1 to the total.
 */
export type Wrap = "dropped" | "plain" | "inverted";

export type Pair = [sum: Word, carry: Word];

/** `timed` feeds each adder the three earliest bits of its column; `wallace` takes whole rows in threes; `array` is a chain. */
export const reductions = ["timed", "wallace", "array"] as const;
export type Reduction = (typeof reductions)[number];

/** One row of full adders. */
export function carrySave(gates: Gates, a: Word, b: Word, c: Word, wrap: Wrap): Pair {
  const cells = a.map((wire, bit) => fullAdder(gates, wire, b[bit], c[bit]));
  const carries = cells.map(({ carry }) => carry);
  const leaving = carries[carries.length - 1];
  const entering = { dropped: ZERO, plain: leaving, inverted: not(leaving) }[wrap];
  return [cells.map(({ sum }) => sum), [entering, ...carries.slice(0, -1)]];
}

/** Reduces rows of one width to two, with exactly `rows.length - 2` rows of full adders. A lone row is paired with zeros. */
export function reduceRows(gates: Gates, rows: readonly Word[], wrap: Wrap, reduction: Reduction = "timed"): Pair {
  let pending = [...rows];
  while (pending.length > 2) {
    if (reduction === "timed") pending = sortColumns(gates, pending);
    const groups = reduction === "wallace" ? Math.floor(pending.length / 3) : 1;
    const reduced = Array.from({ length: groups }, (_, group) =>
      carrySave(gates, pending[3 * group], pending[3 * group + 1], pending[3 * group + 2], wrap),
    );
    pending = [...reduced.flat(), ...pending.slice(3 * groups)];
  }
  return [pending[0], pending[1] ?? pending[0].map(() => ZERO)];
}

/** The same bits, with every column in order of arrival. */
function sortColumns(gates: Gates, rows: readonly Word[]): Word[] {
  return rowsOf(columnsOf(rows).map((column) => gates.byArrival(column)));
}

export function columnsOf(rows: readonly Word[]): Wire[][] {
  return rows[0].map((_, bit) => rows.map((row) => row[bit]));
}

/** Rows that hold the columns' bits, with zeros above the shorter columns. */
export function rowsOf(columns: readonly Word[]): Word[] {
  const height = Math.max(1, ...columns.map(({ length }) => length));
  return Array.from({ length: height }, (_, row) => columns.map((column) => column[row] ?? ZERO));
}

/**
 * Reduces columns of any heights to two rows, modulo 2^columns, from the bottom column up. Each adder takes the
 * earliest bits, and a column gets at most one half adder.
 */
export function reduceColumns(gates: Gates, columns: readonly Word[]): Pair {
  const late = columns.map((column) => column.filter((wire) => gates.isLate(wire)));
  // A late addend gets a row of its own. Among the other bits, its carries would ripple from column to column.
  if (late.some(({ length }) => length > 0) && late.every(({ length }) => length <= 1)) {
    const early = reduceColumns(
      gates,
      columns.map((column) => column.filter((wire) => !gates.isLate(wire))),
    );
    return carrySave(gates, ...early, rowsOf(late)[0], "dropped");
  }
  let carries: Wire[] = [];
  const remaining = columns.map((column) => {
    const bits = gates.byArrival([...column, ...carries].filter((wire) => wire !== ZERO));
    carries = [];
    while (bits.length > 2) {
      const [a, b, c] = bits.splice(0, bits.length % 2 === 1 ? 2 : 3);
      const { sum, carry } = c === undefined ? halfAdder(gates, a, b) : fullAdder(gates, a, b, c);
      const later = bits.findIndex((wire) => gates.arrival(wire) > gates.arrival(sum));
      bits.splice(later < 0 ? bits.length : later, 0, sum);
      carries.push(carry);
    }
    return bits;
  });
  return [remaining.map((bits) => bits[0] ?? ZERO), remaining.map((bits) => bits[1] ?? ZERO)];
}
