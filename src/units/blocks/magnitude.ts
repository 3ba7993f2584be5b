import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { complement, filled, low, not, resized, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { increment } from "./adders.ts";
import { bitGroups, cyclicGroup, halfSums } from "./carries.ts";

/** A two's complement value divided by 2^amount: rounded half up if `round` is 1, else down. */
export function roundingShift(gates: Gates, value: Word, amount: Word, round: Wire): Word {
  const sign = top(value);
  // One extra bit at the bottom catches the last bit shifted out, which is the rounding increment.
  const [half, ...shifted] = gates.block("barrel shifter", () => {
    let word: Word = [ZERO, ...value];
    const levels = ceilLog2(word.length);
    for (const [level, select] of amount.slice(0, levels).entries()) {
      word = gates.choose(select, resized(word.slice(2 ** level), word.length, sign), word);
    }
    return gates.choose(gates.any(...amount.slice(levels)), filled(word.length, sign), word);
  });
  return gates.block("incrementer", () => low(increment(gates, shifted, gates.and(half, round))));
}

/** -1, 0 or 1 on two bits, as two's complement `a` is below, equal to or above `b`. */
export function compare(gates: Gates, a: Word, b: Word): Word {
  const biased = (word: Word): Word => [...low(word), not(top(word))];
  return gates.block("comparator", () => {
    const below = cyclicGroup(gates, bitGroups(gates, complement(biased(a)), biased(b)), a.length - 1, a.length).g;
    return [gates.any(...halfSums(gates, a, b)), below];
  });
}
