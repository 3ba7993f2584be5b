import type { Gates } from "../../netlist/builder.ts";
import { low, not, top, type Wire, type Word } from "../../netlist/wires.ts";
import { halfSums } from "../blocks/carries.ts";
import { type InputCells, inputCells } from "../blocks/input-cells.ts";
import type { Correction } from "../unit.ts";

/**
 * What the carry-save diminished-1 adders of Timarchi, Kavehei and Navi share. Leaving out A's extra bit a' gives
 * M = A + B - a', whose position 0 is a digit m1 + m2 from 0 to 2. The 1 is added back, as cin, unless M carries out.
 */
export interface DigitCells extends InputCells {
  readonly m1: Wire;
  readonly m2: Wire;
}

export function digitCells(gates: Gates, a: Word, b: Word): DigitCells {
  return gates.block("input cells", () => {
    const { h, g, p } = inputCells(gates, low(a), low(b));
    // Position 0 passes cin on only if both extra bits are set, so the carries above it need not look at a'.
    const passes = gates.or(gates.and(a[0], top(b)), gates.and(top(a), b[0]));
    return { h, g, p: p.with(0, passes), m1: gates.or(a[0], top(b)), m2: gates.and(top(b), h[0]) };
  });
}

/** `wrap` is set when A + B is 2^n + 1. The word is then zero already, and only the extra bit has to be cleared. */
export function withLowDigit(
  gates: Gates,
  [a, b]: readonly Word[],
  { m1, m2 }: DigitCells,
  { cin, wrap, upper }: { cin: Wire; wrap: Wire; upper: Word },
): Word {
  const { lowest, extra } = gates.block("low digit", () => ({
    lowest: gates.mux(cin, gates.and(m1, not(m2)), m2),
    extra: gates.and(gates.or(top(a), top(b)), not(wrap)),
  }));
  return [lowest, ...upper, extra];
}

/** Detector a looks at the operands; detector b, which the paper chooses, looks at the carry out of the increment. */
export type Detector = "a" | "b" | "b-shallow";

export function complementDetector(gates: Gates, a: Word, { h, m2 }: DigitCells): Wire {
  return gates.all(top(a), m2, ...h.slice(1));
}

/** The output cells of the one-step adders. `carries` enter each position, and the lowest is the inverted carry out. */
export function outputCells(
  gates: Gates,
  operands: readonly Word[],
  cells: DigitCells,
  carries: Word,
  detector: Detector,
): Word {
  const [a] = operands;
  const { h, g } = cells;
  const cin = gates.block("re-entering carry", () => gates.and(top(a), carries[0]));
  const wrap = gates.block("zero detector", () => {
    if (detector === "a") return complementDetector(gates, a, cells);
    if (detector === "b-shallow") return gates.all(top(a), top(h), carries[0], top(carries));
    return gates.and(cin, gates.or(gates.and(top(h), top(carries)), top(g)));
  });
  const upper = gates.block("sum cells", () => halfSums(gates, h.slice(1), carries.slice(1)));
  return withLowDigit(gates, operands, cells, { cin, wrap, upper });
}

export const encodingNote =
  "The definition of the encoding and the gates for the extra result bit are missing from the text at hand, and are derived from its theorems.";

export const cellCorrections: readonly Correction[] = [
  {
    printed: "In the text at hand, g[0] is a'·b[0].",
    counterExample: "n = 4: 1 + 16 gives 2, where 0 is right.",
    holds: "It is a[0]·b[0].",
  },
  {
    printed: "In the text at hand, the sum-of-products form of m2 opens with a'·b'·~b[0].",
    counterExample: "n = 4: 1 + 1 gives 1.",
    holds: "That a' is a[0], as in the XOR form beside it.",
  },
  {
    printed: "In the text at hand, both products of the lowest sum bit take cin uncomplemented.",
    counterExample: "n = 4: 0 + 2 gives 1.",
    holds: "The product with m2 takes its complement.",
  },
  {
    printed: "In the text at hand, equation (8) and the first case of Theorem 4 add 1 even when A is zero.",
    counterExample: "n = 4: 0 + 1 gives 2.",
    holds: "The 1 is added only if a' is set and there is no carry out.",
  },
];

export const detectorCorrection: Correction = {
  printed: "Detector a is the AND of the half sums above position 0.",
  counterExample: "n = 4: 0 + 15 loses its extra bit.",
  holds: "It also needs a' and m2.",
};
