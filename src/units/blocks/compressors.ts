import type { Gates } from "../../netlist/builder.ts";
import { rotateInverting, type Word } from "../../netlist/wires.ts";
import { halfSums } from "./carries.ts";
import { columnsOf, type Pair, rowsOf } from "./carry-save.ts";

/** Rows of XOR and multiplexer compressors modulo 2^n+1. A row of t:2 compressors removes t-2 rows and adds t-2. */

export type CompressorSize = 3 | 4 | 5 | 7;

/** `stacked` treats carry pins as ordinary inputs and outputs; `lateral` joins them along the row. */
export const wirings = ["stacked", "lateral"] as const;
export type Wiring = (typeof wirings)[number];

/** `timed` gives each compressor its column's earliest bits, the latest on the fastest pins; `listed` takes rows in turn. */
export const pinOrders = ["timed", "listed"] as const;
export type PinOrder = (typeof pinOrders)[number];

/** Takes a row of carries-out, already moved to their columns, and gives the row for the matching carry-in pins. */
type Link = (carriesOut: Word) => Word;

interface Compressor {
  readonly carryPins: number;
  /** The inputs are in order from the slowest pin to the fastest. */
  build(gates: Gates, inputs: readonly Word[], link: Link): Pair;
}

const doubled = (row: Word): Word => rotateInverting(row, 1);

/** The last stage of every compressor: where two bits `differ` the carry is `third`, and elsewhere it is `either`. */
function lastStage(gates: Gates, differ: Word, third: Word, either: Word): Pair {
  return [halfSums(gates, differ, third), differ.map((wire, bit) => gates.mux(wire, third[bit], either[bit]))];
}

/** Full adders of two XORs and a multiplexer. The carries stay in their own columns. */
function threeToTwo(gates: Gates, a: Word, b: Word, c: Word): Pair {
  return lastStage(gates, halfSums(gates, a, b), c, a);
}

const compressors: Record<CompressorSize, Compressor> = {
  3: { carryPins: 0, build: (gates, [a, b, c]) => threeToTwo(gates, a, b, c) },
  4: {
    carryPins: 1,
    build(gates, [a, b, c, d], link) {
      const [, carryOut] = threeToTwo(gates, a, b, c);
      const parity = halfSums(gates, halfSums(gates, a, b), halfSums(gates, c, d));
      return lastStage(gates, parity, link(doubled(carryOut)), d);
    },
  },
  5: {
    carryPins: 2,
    build(gates, [a, b, c, d, e], link) {
      const majority = a.map((wire, bit) =>
        gates.or(gates.and(gates.or(wire, b[bit]), c[bit]), gates.and(wire, b[bit])),
      );
      const upper = halfSums(gates, halfSums(gates, a, b), c);
      const [lower, carryOut] = threeToTwo(gates, d, e, link(doubled(majority)));
      return threeToTwo(gates, upper, lower, link(doubled(carryOut)));
    },
  },
  7: {
    carryPins: 2,
    build(gates, [a, b, c, d, e, f, g], link) {
      const [s1, k1] = threeToTwo(gates, a, b, c);
      const [s2, k2] = threeToTwo(gates, d, e, f);
      const [s3, k3] = threeToTwo(gates, s1, s2, g);
      const [twos, fours] = threeToTwo(gates, k1, k2, k3);
      return threeToTwo(gates, s3, link(doubled(twos)), link(rotateInverting(fours, 2)));
    },
  },
};

function rowsTaken(size: CompressorSize, wiring: Wiring): number {
  return size + (wiring === "stacked" ? compressors[size].carryPins : 0);
}

/** The compressors that take `rows` rows to two: always the largest whose pins can all be filled. */
export function compressorPlan(rows: number, wiring: Wiring): CompressorSize[] {
  const size = ([7, 5, 4, 3] as const).find((candidate) => rowsTaken(candidate, wiring) <= rows);
  return size === undefined ? [] : [size, ...compressorPlan(rows - size + 2, wiring)];
}

/** Two rows whose sum is that of the r given rows plus r-2, modulo 2^n+1. */
export function compressRows(gates: Gates, rows: readonly Word[], wiring: Wiring, order: PinOrder): Pair {
  let pending = [...rows];
  for (const [stage, size] of compressorPlan(rows.length, wiring).entries()) {
    if (order === "timed") pending = rowsOf(columnsOf(pending).map((column) => gates.byArrival(column)));
    const inputs = pending.splice(0, rowsTaken(size, wiring));
    const outputs = gates.block(`row ${stage + 1} (${size}:2)`, () => {
      const carriesOut: Word[] = [];
      const stack: Link = (row) => {
        carriesOut.push(row);
        return inputs[size + carriesOut.length - 1];
      };
      const [sum, carry] = compressors[size].build(gates, inputs, wiring === "stacked" ? stack : (row) => row);
      return [sum, doubled(carry), ...carriesOut];
    });
    pending.push(...outputs);
  }
  return [pending[0], pending[1]];
}
