import { InputError } from "../support/errors.ts";
import type { ReadOptions } from "./signal.ts";

export const DEFAULT_FRACTION_BITS = 15;
export const MAX_FRACTION_BITS = 63;

/** The option that sets this buffer's fraction bits, as the user would type it. */
export function fracFlag(options: ReadOptions, bits: number | string = "BITS"): string {
  return `--frac ${options.buffer ?? "NAME"}=${bits}`;
}

/** Turns the numbers of one source into fixed-point words, rounding half up, and keeps account of what that lost. */
export class Scaler {
  readonly fractionBits: number;
  private readonly options: ReadOptions;
  private inexact = false;
  private allZero = true;

  constructor(fractionBits: number, options: ReadOptions) {
    this.fractionBits = fractionBits;
    this.options = options;
  }

  words(values: Float64Array | Int32Array | Uint8Array, place: (index: number) => string): Int32Array {
    const factor = 2 ** this.fractionBits;
    const words = new Int32Array(values.length);
    for (let index = 0; index < values.length; index++) {
      const exact = values[index] * factor;
      const word = Math.round(exact);
      if ((word | 0) !== word) throw this.misfit(values, index, place(index));
      if (word !== exact) this.inexact = true;
      if (word !== 0) this.allZero = false;
      words[index] = word;
    }
    return words;
  }

  /** What the user should know about the words made so far. */
  notes(name: string): string[] {
    const format = `Q${this.fractionBits}`;
    const scaled = `times 2^${this.fractionBits}`;
    if (this.inexact && this.allZero) {
      return [
        `${name}: every value rounds to zero in ${format}; give more fraction bits with ${fracFlag(this.options)}`,
      ];
    }
    if (this.options.fractionBits === undefined && this.fractionBits > 0) {
      const how = this.inexact ? scaled : `${scaled}, nothing lost`;
      return [`${name}: rounded to ${format} (${how}); ${fracFlag(this.options)} changes that`];
    }
    if (this.inexact) return [`${name}: rounded to ${format} (${scaled})`];
    return this.fractionBits > 0 ? [`${name}: scaled to ${format} (${scaled})`] : [];
  }

  private misfit(values: Float64Array | Int32Array | Uint8Array, index: number, place: string): InputError {
    const value = values[index];
    if (!Number.isFinite(value)) return new InputError(`${place}: ${value} is not a finite number`);
    let [low, high] = [0, 0];
    for (const other of values) {
      if (other < low) low = other;
      if (other > high) high = other;
    }
    const fits = (number: number, bits: number): boolean => {
      const word = Math.round(number * 2 ** bits);
      return (word | 0) === word;
    };
    let bits = this.fractionBits;
    while (bits >= 0 && !(fits(low, bits) && fits(high, bits))) bits--;
    return new InputError(
      `${place}: ${value} does not fit a signed 32-bit word${this.fractionBits > 0 ? ` in Q${this.fractionBits}` : ""}`,
      bits >= 0
        ? `use fewer fraction bits: ${fracFlag(this.options, bits)}`
        : "scale the data into -2147483648..2147483647",
    );
  }
}
