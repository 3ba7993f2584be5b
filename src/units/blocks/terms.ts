import { bitLength, mod, pow2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, isConstant, not, ONE, resized, type Wire, type Word } from "../../netlist/wires.ts";
import { add } from "./adders.ts";
import { reduceColumns } from "./carry-save.ts";
import type { NetworkName } from "./prefix.ts";

/** A wire that is worth `weight` when it is high. A number is a list of these; a constant is a term on ONE. */
export interface Term {
  readonly wire: Wire;
  readonly weight: bigint;
}

export function termsOf(word: Word, weight = 1n): Term[] {
  return word.map((wire, bit) => ({ wire, weight: weight << BigInt(bit) }));
}

/** The terms of a two's complement word. */
export function signedTermsOf(word: Word): Term[] {
  return termsOf(word).map((term, bit) => (bit === word.length - 1 ? { ...term, weight: -term.weight } : term));
}

export function constantTerm(weight: bigint): Term {
  return { wire: ONE, weight };
}

export function scaled(terms: readonly Term[], factor: bigint): Term[] {
  return terms.map(({ wire, weight }) => ({ wire, weight: weight * factor }));
}

/** One AND gate for each pair of terms. In a square, the two orders of a pair share a gate, and so merge. */
export function product(gates: Gates, a: readonly Term[], b: readonly Term[]): Term[] {
  return a.flatMap((x) => b.map((y) => ({ wire: gates.and(x.wire, y.wire), weight: x.weight * y.weight })));
}

/** The terms with each wire listed once, and the constants taken out as `offset`. */
export function merged(terms: readonly Term[]): { terms: Term[]; offset: bigint } {
  const weights = new Map<Wire, bigint>();
  for (const { wire, weight } of terms) weights.set(wire, (weights.get(wire) ?? 0n) + weight);
  return {
    terms: [...weights].flatMap(([wire, weight]) => (isConstant(wire) ? [] : [{ wire, weight }])),
    offset: weights.get(ONE) ?? 0n,
  };
}

export interface SignedDigit {
  readonly position: number;
  readonly negative: boolean;
}

/** The non-adjacent form, which has the fewest non-zero digits. */
export function signedDigits(value: bigint): SignedDigit[] {
  const digits: SignedDigit[] = [];
  for (let rest = value, position = 0; rest !== 0n; rest >>= 1n, position++) {
    if ((rest & 1n) === 0n) continue;
    const negative = (rest & 2n) !== 0n;
    digits.push({ position, negative });
    rest += negative ? 1n : -1n;
  }
  return digits;
}

/** Of the two representatives of `weight` nearest zero, the one that takes fewer digits. */
export function cheapestWeight(weight: bigint, modulus: bigint): bigint {
  const positive = mod(weight, modulus);
  return signedDigits(positive - modulus).length < signedDigits(positive).length ? positive - modulus : positive;
}

/**
 * Deals terms into columns of bits, whose sum plus `offset` is the terms' sum. A negative digit becomes an inverted
 * bit, since -x = ~x - 1. `place` may move a digit to an equivalent column, or drop it.
 */
export function heapOf(
  terms: readonly Term[],
  width: number,
  place: (digit: SignedDigit) => SignedDigit | undefined,
): { columns: Wire[][]; offset: bigint } {
  const columns = Array.from({ length: width }, (): Wire[] => []);
  let offset = 0n;
  for (const { wire, weight } of terms) {
    for (const digit of signedDigits(weight).map(place)) {
      if (digit === undefined) continue;
      columns[digit.position].push(digit.negative ? not(wire) : wire);
      if (digit.negative) offset -= pow2(digit.position);
    }
  }
  return { columns, offset };
}

/** The sum of the terms modulo 2^width: one carry-save tree, one adder. */
export function binarySum(gates: Gates, all: readonly Term[], width: number, network: NetworkName = "sklansky"): Word {
  const { terms, offset } = merged(all);
  const heap = heapOf(terms, width, (digit) => (digit.position < width ? digit : undefined));
  const columns = constant(offset + heap.offset, width).map((wire, bit) => [wire, ...heap.columns[bit]]);
  const [sum, carry] = gates.block("carry-save tree", () => reduceColumns(gates, columns));
  return gates.block("final adder", () => resized(add(gates, sum, carry, network), width));
}

/** The exact sum of terms that can only add up to a value in 0..bound. */
export function boundedSum(gates: Gates, terms: readonly Term[], bound: bigint): Word {
  return binarySum(gates, terms, Math.max(1, bitLength(bound)));
}
