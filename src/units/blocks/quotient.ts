import type { Gates } from "../../netlist/builder.ts";
import { complement, concat, filled, ONE, rotateLeft, type Word } from "../../netlist/wires.ts";
import type { EndAroundCore } from "./adders.ts";
import { sumMersenneRows } from "./row-sums.ts";

/**
 * What the families' reverse converters share. The low bits of X are its residue modulo 2^a. The odd moduli multiply
 * to 2^L - 1, and the quotient X / 2^a is a sum of L-bit rows modulo that, each a rotated copy of a residue.
 */

/** Copies of a word side by side, filling `width` bits, and rotated towards the top. */
export function repeatedRow(word: Word, width: number, rotation: number): Word {
  const copies = Array.from({ length: width }, (_, bit) => word[bit % word.length]);
  return rotateLeft(copies, rotation);
}

/** -x2 / 2^a modulo 2^width - 1, for the residue x2 modulo 2^a. */
export function binaryChannelRow(x2: Word, width: number): Word {
  return concat(complement(x2), filled(width - x2.length, ONE));
}

/** X from its residue modulo 2^a and the rows of its quotient. Some bit of the rows must be 0, or zero has two codes. */
export function joinQuotient(gates: Gates, rows: readonly Word[], x2: Word, core: EndAroundCore): Word {
  return concat(sumMersenneRows(gates, rows, { reduction: "timed", core, zero: "single" }), x2);
}

/** For the converters whose papers have 2^n, and not 2^(n+k), as the even modulus. */
export function refusesWideBinaryChannel({ k }: { k: number }): string | undefined {
  return k === 0 ? undefined : `needs k = 0, not k = ${k}; ext-newcrt-k takes any k`;
}
