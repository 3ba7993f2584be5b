import type { Gates } from "../../netlist/builder.ts";
import { concat, filled, low, not, ONE, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { augmentedAdd, increment } from "./adders.ts";

/** A residue modulo 2^2n+1 in the form of Jaberipur, Nadimi and Lee: real - borrow + 2^n (imaginary + carry). */
export interface Stored {
  readonly real: Word;
  readonly imaginary: Word;
  readonly borrow: Wire;
  readonly carry: Wire;
}

export function storedParts(word: Word): Stored {
  const n = word.length / 2 - 1;
  return { real: word.slice(0, n), imaginary: word.slice(n, 2 * n), borrow: word[2 * n], carry: word[2 * n + 1] };
}

export function storedWord({ real, imaginary, borrow, carry }: Stored): Word {
  return [...real, ...imaginary, borrow, carry];
}

/** Two 2n-bit rows whose sum is 2 short of the value. Complementing both negates the value. */
export function storedRows(gates: Gates, word: Word): [Word, Word] {
  const { real, imaginary, borrow, carry } = storedParts(word);
  const n = real.length;
  const lowest = [gates.xnor(borrow, carry), gates.nand(borrow, carry)];
  return [concat(imaginary, real), concat(filled(n, not(carry)), filled(n - 2, ONE), lowest)];
}

/** From the stored form to diminished-1. This is where the 2n-bit carry chain comes back. */
export function normalise(gates: Gates, word: Word): Word {
  return augmentedAdd(gates, ...storedRows(gates, word), "doubled");
}

/** From diminished-1 to the stored form. */
export function loadStored(gates: Gates, word: Word): Word {
  const n = (word.length - 1) / 2;
  const real = increment(gates, word.slice(0, n), not(top(word)));
  return storedWord({ real: low(real), imaginary: word.slice(n, 2 * n), borrow: ZERO, carry: top(real) });
}
