import type { Gates } from "../../netlist/builder.ts";
import { not, ONE, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { bitGroups, carryOperator, carryOut, cyclicGroup, type Group, halfSums } from "./carries.ts";
import { type NetworkName, networks, prefixes } from "./prefix.ts";
import { doubledBlockCarries, grayBlockCarries, selectSums } from "./sparse.ts";

/** a + b + carryIn, one bit wider than the operands. */
export function add(gates: Gates, a: Word, b: Word, network: NetworkName = "sklansky", carryIn: Wire = ZERO): Word {
  const [first, ...rest] = bitGroups(gates, a, b);
  const lowest = { g: carryIn === ONE ? first.p : carryOut(gates, first, carryIn), p: ZERO };
  const carries = prefixes(network, [lowest, ...rest], carryOperator(gates)).map(({ g }) => g);
  return [...halfSums(gates, halfSums(gates, a, b), [carryIn, ...carries]), carries[a.length - 1]];
}

/** word + carryIn, one bit wider. */
export function increment(gates: Gates, word: Word, carryIn: Wire, network: NetworkName = "sklansky"): Word {
  const carries = prefixes(network, [carryIn, ...word], (high, low) => gates.and(high, low));
  return [...halfSums(gates, word, carries), carries[word.length]];
}

/** word - borrowIn, with the borrow out as an extra top bit. */
export function decrement(gates: Gates, word: Word, borrowIn: Wire, network: NetworkName = "sklansky"): Word {
  const sum = increment(gates, word.map(not), borrowIn, network);
  return sum.map((wire, bit) => (bit < word.length ? not(wire) : wire));
}

/** The carry into each bit, from a prefix network and one more level for a carry-in that depends on the whole word. */
export function reenteringCarries(
  gates: Gates,
  bits: readonly Group[],
  network: NetworkName,
  carryIn: (whole: Group) => Wire,
): Word {
  const groups = prefixes(network, bits, carryOperator(gates));
  const entering = carryIn(groups[groups.length - 1]);
  return [entering, ...groups.slice(0, -1).map((group) => carryOut(gates, group, entering))];
}

/** `cyclic` recirculates carries at every prefix level (Kalampoukas et al., 2000); a network adds a level for that. */
export const endAroundCores = ["cyclic", ...networks] as const;
export type EndAroundCore = (typeof endAroundCores)[number];

/**
 * a + b modulo 2^n-1. When the operands are complementary the sum is zero, which has two codes: the result is
 * all zeros if `singleZero` is 1 and all ones if it is 0. All ones plus all ones gives all ones either way.
 */
export function endAroundAdd(gates: Gates, a: Word, b: Word, core: EndAroundCore, singleZero: Wire = ZERO): Word {
  const bits = bitGroups(gates, a, b);
  const halves = halfSums(gates, a, b);
  if (core !== "cyclic") {
    const carries = reenteringCarries(gates, bits, core, (whole) => carryOut(gates, whole, singleZero));
    return halfSums(gates, halves, carries);
  }
  const carries = bits.map((_, bit) => cyclicGroup(gates, bits, bit - 1, bits.length).g);
  // With no carry anywhere, forcing every carry to 1 turns all ones into all zeros. That is the same as clearing
  // the half sums, which is off the carries' path.
  const cleared = gates.all(...halves, singleZero);
  return halfSums(gates, gates.mask(halves, not(cleared)), carries);
}

/**
 * `doubled` is the log-depth adder of Vergos, Efstathiou and Nikolos (2002); `sparse` that of Vergos and
 * Dimitrakopoulos (2012) with blocks of 4; a network adds a level for the re-entering carry.
 */
export const invertedCores = ["doubled", "sparse", ...networks] as const;
export type InvertedCore = (typeof invertedCores)[number];

/** The sum bits of an inverted end-around-carry adder, from its half sums and bit groups. */
export function invertedSums(gates: Gates, halves: Word, bits: readonly Group[], core: InvertedCore): Word {
  if (core === "sparse") return selectSums(gates, halves, bits, 4, grayBlockCarries(gates, bits, 4));
  const carries =
    core === "doubled" ? doubledBlockCarries(gates, bits, 1) : reenteringCarries(gates, bits, core, ({ g }) => not(g));
  return halfSums(gates, halves, carries);
}

/**
 * (a + b + 1) modulo 2^n+1, on n+1 bits: a diminished-1 adder augmented with a top bit, which is set exactly when
 * the operands are complementary.
 */
export function augmentedAdd(gates: Gates, a: Word, b: Word, core: InvertedCore): Word {
  const halves = halfSums(gates, a, b);
  return [...invertedSums(gates, halves, bitGroups(gates, a, b), core), gates.all(...halves)];
}
