import { exactLog2, inverse } from "../../math/integers.ts";
import { classify, crtWeights, residueBits } from "../../math/moduli.ts";
import type { Gates } from "../../netlist/builder.ts";
import type { Word } from "../../netlist/wires.ts";
import { residueOf } from "../blocks/residues.ts";
import { binarySum, scaled, type Term, termsOf } from "../blocks/terms.ts";
import { valueTerms } from "../encodings.ts";
import { translate } from "../translators.ts";
import { defineReverse, type SetContext } from "../unit.ts";

const anySet = { provenance: "extension", scope: "set", op: "rev", families: "any" } as const;

interface Residue {
  readonly modulus: bigint;
  readonly terms: readonly Term[];
  /** The residue in plain binary. */
  reduced(): Word;
}

/** The residues with a power of two first, where it costs nothing: its bits are then the result's low bits. */
function powerOfTwoFirst(gates: Gates, words: readonly Word[], { moduli, encodings }: SetContext): Residue[] {
  const isPower = ({ modulus }: Residue): number => Number(exactLog2(modulus) !== undefined);
  return moduli
    .map((modulus, port) => ({
      modulus,
      terms: valueTerms(words[port], encodings[port], modulus),
      reduced: () => gates.block("first digit", () => translate(gates, words[port], encodings[port], "weighted")),
    }))
    .sort((a, b) => isPower(b) - isPower(a));
}

export const crtConverter = defineReverse({
  ...anySet,
  id: "generic-crt",
  summary: "Chinese remainder theorem: one sum of weighted residues, reduced modulo the whole range",
  build(gates, residues, { moduli, encodings, range }) {
    const weights = crtWeights(moduli.map(classify));
    const terms = residues.flatMap((word, port) =>
      scaled(valueTerms(word, encodings[port], moduli[port]), weights[port]),
    );
    return residueOf(gates, terms, range);
  },
});

export const genericNewCrtConverter = defineReverse({
  ...anySet,
  id: "generic-newcrt",
  summary: "New CRT-I: X = x1 + m1·Y, so that the one reduction is modulo M/m1",
  build(gates, residues, context) {
    const [first, ...others] = powerOfTwoFirst(gates, residues, context);
    const digit = termsOf(first.reduced());
    if (others.length === 0) return first.reduced();
    const rest = context.range / first.modulus;
    const weights = crtWeights(others.map(({ modulus }) => classify(modulus)));
    const difference = [...others.flatMap(({ terms }, index) => scaled(terms, weights[index])), ...scaled(digit, -1n)];
    const quotient = gates.block("quotient", () =>
      residueOf(gates, scaled(difference, inverse(first.modulus, rest)), rest),
    );
    return gates.block("recombination", () =>
      binarySum(gates, [...digit, ...termsOf(quotient, first.modulus)], residueBits(context.range)),
    );
  },
});

export const mixedRadixConverter = defineReverse({
  ...anySet,
  id: "generic-mrc",
  summary: "mixed radix: one digit after another, each reduced in its own channel",
  build(gates, residues, context) {
    const [first, ...others] = powerOfTwoFirst(gates, residues, context);
    const known = termsOf(first.reduced());
    let radix = first.modulus;
    for (const [index, { modulus, terms }] of others.entries()) {
      const difference = scaled([...terms, ...scaled(known, -1n)], inverse(radix, modulus));
      known.push(
        ...termsOf(
          gates.block(`digit ${index + 2}`, () => residueOf(gates, difference, modulus)),
          radix,
        ),
      );
      radix *= modulus;
    }
    return gates.block("recombination", () => binarySum(gates, known, residueBits(context.range)));
  },
});
