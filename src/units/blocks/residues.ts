import { mod, pow2 } from "../../math/integers.ts";
import { classify, residueBits } from "../../math/moduli.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, low, not, ONE, resized, top, type Word, ZERO } from "../../netlist/wires.ts";
import { add, augmentedAdd, endAroundAdd } from "./adders.ts";
import { type Pair, reduceRows, rowsOf, type Wrap } from "./carry-save.ts";
import {
  binarySum,
  boundedSum,
  cheapestWeight,
  constantTerm,
  heapOf,
  merged,
  type SignedDigit,
  type Term,
  termsOf,
} from "./terms.ts";

/** The sum of any terms as a fully reduced residue, by the best method that the modulus's form allows. */
export function residueOf(gates: Gates, terms: readonly Term[], modulus: bigint): Word {
  const { form, n } = classify(modulus);
  if (form === "2^n") return binarySum(gates, terms, n);
  if (form === "generic") return genericResidue(gates, terms, modulus);
  const [sum, carry] = cyclicTree(gates, terms, n, form === "2^n-1" ? "plain" : "inverted");
  return gates.block("final adder", () =>
    form === "2^n-1" ? reducedAdd(gates, sum, carry) : augmentedAdd(gates, sum, carry, "doubled"),
  );
}

/** a + b modulo 2^n-1, never all ones. */
export function reducedAdd(gates: Gates, a: Word, b: Word): Word {
  return gates.mask(endAroundAdd(gates, a, b, "cyclic", ONE), not(gates.all(...a, ...b)));
}

/**
 * Reduces terms to two n-bit rows. With a plain wrap their sum is that of the terms modulo 2^n-1. With an inverted
 * wrap it is one short of it modulo 2^n+1, which the final adder makes up.
 */
export function cyclicTree(gates: Gates, all: readonly Term[], n: number, wrap: Exclude<Wrap, "dropped">): Pair {
  const modulus = wrap === "plain" ? pow2(n) - 1n : pow2(n) + 1n;
  const { terms, offset } = merged(all);
  const wrapped = ({ position, negative }: SignedDigit): SignedDigit =>
    position < n ? { position, negative } : { position: position - n, negative: negative !== (wrap === "inverted") };
  const cheapest = terms.map(({ wire, weight }) => ({ wire, weight: cheapestWeight(weight, modulus) }));
  const heap = heapOf(cheapest, n, wrapped);
  const rows = rowsOf(heap.columns);
  if (rows.length < 2) rows.push(constant(0, n));
  // With inverted carries, r rows come out r - 1 too high. Leaving the constant row out is thus worth -1, or 2^n.
  const correction = mod(offset + heap.offset - BigInt(wrap === "inverted" ? rows.length : 0), modulus);
  if (correction !== (wrap === "plain" ? 0n : pow2(n))) rows.push(constant(correction, n));
  return gates.block("carry-save tree", () => reduceRows(gates, rows, wrap));
}

/** The most overflow bits that one block of folding logic takes. */
const foldWidth = 6;

/**
 * A residue for any modulus. Each term's weight is reduced at design time, so the binary sum is only a few bits wider
 * than the modulus. Those few bits are then folded back in, and a modular adder finishes.
 */
export function genericResidue(gates: Gates, all: readonly Term[], modulus: bigint): Word {
  const width = residueBits(modulus);
  const whole = merged(all);
  const terms = whole.terms.map(({ wire, weight }) => ({ wire, weight: cheapestWeight(weight, modulus) }));
  const least = terms.reduce((total, { weight }) => total + (weight < 0n ? weight : 0n), 0n);
  const offset = mod(whole.offset + least, modulus) - least;
  let bound = terms.reduce((total, { weight }) => total + (weight > 0n ? weight : 0n), offset);
  let sum = boundedSum(gates, [...terms, constantTerm(offset)], bound);
  while (bound >= modulus) {
    const [kept, overflow] = [sum.slice(0, width - 1), sum.slice(width - 1)];
    const rows = gates.block("fold", () =>
      Array.from({ length: Math.ceil(overflow.length / foldWidth) }, (_, group) => {
        const weight = pow2(width - 1 + group * foldWidth);
        const bits = overflow.slice(group * foldWidth, (group + 1) * foldWidth);
        return decoder(gates, bits, width, (value) => mod(value * weight, modulus));
      }),
    );
    if (rows.length === 1) return gates.block("modular adder", () => addModulo(gates, rows[0], kept, modulus));
    bound = pow2(width - 1) + BigInt(rows.length) * modulus;
    sum = gates.block("fold", () =>
      boundedSum(
        gates,
        [kept, ...rows].flatMap((row) => termsOf(row)),
        bound,
      ),
    );
  }
  return resized(sum, width);
}

/** Logic for a fixed function of a few bits: a multiplexer tree on constants, most of which folds away. */
export function decoder(gates: Gates, bits: Word, width: number, valueAt: (input: bigint) => bigint): Word {
  if (bits.length === 0) return constant(valueAt(0n), width);
  const upper = (input: bigint): bigint => valueAt(input + pow2(bits.length - 1));
  return gates.choose(top(bits), decoder(gates, low(bits), width, upper), decoder(gates, low(bits), width, valueAt));
}

/** (a + b) modulo any modulus, for a + b below twice the modulus: both candidates are formed at once. */
export function addModulo(gates: Gates, a: Word, b: Word, modulus: bigint): Word {
  const width = residueBits(modulus);
  const [x, y] = [resized(a, width), resized(b, width)];
  const rows = [x, y, constant(pow2(width) - modulus, width)].map((row) => [...row, ZERO]);
  const lessModulus = add(gates, ...reduceRows(gates, rows, "dropped")).slice(0, width + 1);
  return gates.choose(top(lessModulus), low(lessModulus), low(add(gates, x, y)));
}
