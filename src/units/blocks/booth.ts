import type { Gates } from "../../netlist/builder.ts";
import { not, ONE, type Wire, type Word, ZERO } from "../../netlist/wires.ts";

/** Three multiplier bits, worth -2·high + middle + low. */
export type Triplet = readonly [high: Wire, middle: Wire, low: Wire];

/** A radix-4 digit as its sign and a one-hot magnitude. */
export interface Digit {
  readonly negative: Wire;
  readonly one: Wire;
  readonly two: Wire;
}

/** The triplet around bit `position`. Bits outside the word read as 0. */
export function tripletAt(word: Word, position: number): Triplet {
  return [word[position + 1] ?? ZERO, word[position] ?? ZERO, word[position - 1] ?? ZERO];
}

/** Area 5, delay 3. Triplet 111 is a zero that counts as negative. */
export function boothDigit(gates: Gates, [high, middle, low]: Triplet): Digit {
  const one = gates.xor(middle, low);
  return { negative: high, one, two: gates.and(gates.xor(high, middle), not(one)) };
}

/** `once`, `twice` or `neither`, by the digit's magnitude. */
export function boothMagnitude(gates: Gates, { one, two }: Digit, once: Word, twice: Word, neither?: Word): Word {
  return once.map((wire, bit) =>
    neither?.[bit] === ONE
      ? gates.nor(gates.and(one, not(wire)), gates.and(two, not(twice[bit])))
      : gates.or(gates.and(one, wire), gates.and(two, twice[bit])),
  );
}

/** That row, complemented for a negative digit: area 5 and delay 4 a bit. `neither` is a constant, by default zeros. */
export function boothRow(gates: Gates, digit: Digit, once: Word, twice: Word, neither?: Word): Word {
  return gates.flip(boothMagnitude(gates, digit, once, twice, neither), digit.negative);
}
