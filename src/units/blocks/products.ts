import type { Gates } from "../../netlist/builder.ts";
import { rotateInverting, type Word } from "../../netlist/wires.ts";

/**
 * The n rows of AND products modulo 2^n+1, with NANDs where a row wraps. Row i is 2^i - 1 too high whatever b[i] is,
 * so the rows add up to a·b - (n + 2).
 */
export function invertedProducts(gates: Gates, a: Word, b: Word): Word[] {
  return b.map((bit, row) => rotateInverting(gates.mask(a, bit), row));
}
