import type { ModuliSet } from "../machine/moduli-set.ts";
import { centred } from "../math/integers.ts";
import { crtWeights } from "../math/moduli.ts";
import type { Arithmetic, Engine } from "./engine.ts";
import { type Exact, exact, isSmall, lowWord, modulo, plus, rounded, shiftedDown, times } from "./exact.ts";
import type { RangeJudge } from "./range.ts";

/** A slot that was written one channel at a time has residues, but no value of its own. */
type Residues = Exact[];

function arithmetic(op: Arithmetic, accumulator: Exact, a: Exact, b: Exact): Exact {
  // biome-ignore format: one operation a line
  switch (op) {
    case "add": return plus(a, b);
    case "sub": return plus(a, -b);
    case "neg": return -a;
    case "mul": return times(a, b);
    case "sqr": return times(a, a);
    case "mac": return plus(accumulator, times(a, b));
    case "msu": return plus(accumulator, times(-a, b));
  }
}

/** The same in doubles. The result is exact if it is small; an operand that is NaN makes it NaN. */
function inDoubles(op: Arithmetic, accumulator: number, a: number, b: number): number {
  if (op === "add" || op === "sub") return op === "add" ? a + b : a - b;
  if (op === "mul" || op === "sqr") return a * (op === "mul" ? b : a) + 0;
  if (op === "neg") return 0 - a;
  return isSmall(accumulator) ? accumulator + (op === "mac" ? a : -a) * b : Number.NaN;
}

/**
 * Plain integer arithmetic on the exact values, from which residues follow. It is an engine by itself, and beside the
 * gates it is what knows when a value has left the range.
 */
export class WordEngine implements Engine {
  /** NaN marks a slot whose contents are in `unusual`. */
  private readonly values: Float64Array;
  private readonly unusual: (bigint | Residues)[] = [];
  private readonly moduli: Exact[];
  private readonly weights: bigint[];
  private readonly operandBits: number;

  constructor(
    private readonly set: ModuliSet,
    slots: number,
    private readonly judge: RangeJudge,
  ) {
    this.values = new Float64Array(slots);
    this.moduli = set.moduli.map(({ value }) => exact(value));
    this.weights = crtWeights(set.moduli);
    this.operandBits = set.operandBits ?? 0;
  }

  /** The exact value of a slot; for one written channel by channel, the signed value its residues stand for. */
  valueAt(slot: number): Exact {
    const value = this.values[slot];
    if (!Number.isNaN(value)) return value;
    const contents = this.unusual[slot];
    if (typeof contents === "bigint") return contents;
    const sum = this.weights.reduce((total, weight, channel) => total + weight * BigInt(contents[channel]), 0n);
    return exact(centred(sum, this.set.range));
  }

  residueAt(slot: number, channel: number): Exact {
    return this.residuesOf(slot)?.[channel] ?? modulo(this.valueAt(slot), this.moduli[channel]);
  }

  operate(op: Arithmetic, d: number, a: number, b: number): void {
    const { values } = this;
    if (this.operandBits === 0) {
      const result = inDoubles(op, values[d], values[a], values[b]);
      if (isSmall(result)) {
        values[d] = result;
        return;
      }
    }
    const accumulator = op === "mac" || op === "msu" ? this.valueAt(d) : 0;
    this.write(d, this.compute(op, accumulator, this.valueAt(a), op === "neg" || op === "sqr" ? 0 : this.valueAt(b)));
  }

  /** `partials` gets each running total, from index `at`. */
  dot(d: number, a: number, b: number, count: number, partials?: Float64Array, at = 0): number {
    const { values } = this;
    if (this.operandBits > 0) return 0;
    let total = values[d];
    let done = 0;
    for (; done < count && isSmall(total); done++) {
      const next = total + values[a + done] * values[b + done];
      if (!isSmall(next)) break;
      total = next;
      if (partials !== undefined) partials[at + done] = total;
    }
    values[d] = total;
    return done;
  }

  operateInChannel(op: Arithmetic, d: number, a: number, b: number, channel: number): void {
    // A machine with narrow operands has one channel, and its multiplier reads the residues as signed values.
    const x = this.operandBits > 0 ? this.signedResidue(a) : this.residueAt(a, channel);
    const y = this.operandBits > 0 ? this.signedResidue(b) : this.residueAt(b, channel);
    const residues = this.split(d);
    residues[channel] = modulo(this.compute(op, residues[channel], x, y), this.moduli[channel]);
  }

  sum(d: number, first: number, last: number): void {
    let total: Exact = 0;
    for (let slot = first; slot <= last; slot++) total = plus(total, this.valueAt(slot));
    this.write(d, total);
  }

  move(d: number, a: number): void {
    const value = this.values[a];
    if (Number.isNaN(value)) {
      const contents = this.unusual[a];
      if (typeof contents === "bigint") this.unusual[d] = contents;
      else {
        const copy = this.spareResidues(d);
        for (let channel = 0; channel < contents.length; channel++) copy[channel] = contents[channel];
      }
    }
    this.values[d] = value;
  }

  clear(d: number): void {
    this.values[d] = 0;
  }

  forward(d: number, value: number): void {
    this.values[d] = value;
  }

  put(d: number, value: number, channel: number): void {
    this.split(d)[channel] = modulo(value, this.moduli[channel]);
  }

  get(a: number, channel: number, word: number): number {
    const residue = this.residueAt(a, channel);
    if (word >= 0) return lowWord(shiftedDown(residue, 32 * word));
    return this.judge.word(residue, false, "read the residue a word at a time with rns.getw");
  }

  reverse(a: number, signed: boolean, shift: number): number {
    const help = "shift it further (rns.rev xd, ra, SHIFT), or read it a word at a time with rns.revw";
    return this.judge.word(rounded(this.judged(a, signed), shift), signed, help);
  }

  reverseWord(a: number, signed: boolean, word: number): number {
    return lowWord(shiftedDown(this.judged(a, signed), 32 * word));
  }

  scale(d: number, a: number, shift: number): void {
    this.write(d, rounded(this.judged(a, true), shift));
  }

  compare(a: number, b: number): number {
    const [x, y] = [this.judged(a, true), b < 0 ? 0 : this.judged(b, true)];
    return x < y ? -1 : x > y ? 1 : 0;
  }

  private compute(op: Arithmetic, accumulator: Exact, a: Exact, b: Exact): Exact {
    const bits = this.operandBits;
    if (bits === 0 || op === "add" || op === "sub" || op === "neg") return arithmetic(op, accumulator, a, b);
    // The negator comes before the multiplier, so it is -a that must fit.
    const first = this.judge.operand(op === "msu" ? -a : a, bits);
    return arithmetic(op === "msu" ? "mac" : op, accumulator, first, op === "sqr" ? 0 : this.judge.operand(b, bits));
  }

  private signedResidue(slot: number): Exact {
    return exact(centred(BigInt(this.valueAt(slot)), this.set.range));
  }

  private judged(slot: number, signed: boolean): Exact {
    const value = this.valueAt(slot);
    if (signed) return this.judge.signed(value);
    return this.judge.unsigned(this.residuesOf(slot) ? modulo(value, exact(this.set.range)) : value);
  }

  private write(slot: number, result: Exact): void {
    const value = this.judge.tracked(result);
    if (typeof value === "bigint") this.unusual[slot] = value;
    this.values[slot] = typeof value === "bigint" ? Number.NaN : value + 0;
  }

  private residuesOf(slot: number): Residues | undefined {
    if (!Number.isNaN(this.values[slot])) return undefined;
    const contents = this.unusual[slot];
    return typeof contents === "bigint" ? undefined : contents;
  }

  /** The slot's list of residues, whatever is in it. A slot keeps its list, since single-channel code is in inner loops. */
  private spareResidues(slot: number): Residues {
    const contents = this.unusual[slot];
    if (typeof contents === "object") return contents;
    const residues: Residues = this.moduli.map(() => 0);
    this.unusual[slot] = residues;
    return residues;
  }

  /** The slot's residues, to be changed in place. */
  private split(slot: number): Residues {
    const known = this.residuesOf(slot);
    if (known !== undefined) return known;
    const value = this.valueAt(slot);
    const residues = this.spareResidues(slot);
    for (let channel = 0; channel < residues.length; channel++) residues[channel] = modulo(value, this.moduli[channel]);
    this.values[slot] = Number.NaN;
    return residues;
  }
}
