import { InputError } from "../../support/errors.ts";
import { DEFAULT_FRACTION_BITS, fracFlag, Scaler } from "../scale.ts";
import type { ReadOptions, Signal } from "../signal.ts";
import { findOpening, readBrackets } from "./brackets.ts";
import { Collector } from "./collector.ts";
import { readTable } from "./table.ts";

/** Reads the numbers of a file's text, or of a list from the command line if `inline`. */
export function readText(name: string, text: string, options: ReadOptions, inline: boolean): Signal {
  const numbers = new Collector(name, inline);
  const opening = findOpening(text, numbers);
  if (opening) readBrackets(text, opening, options.column, numbers);
  else readTable(joinColumnBlocks(text), options.column, numbers);
  return options.type === "byte" ? asBytes(numbers) : asWords(numbers, options);
}

/** MATLAB and Octave print a long row in blocks headed "Columns 1 through 7". This makes it one row again. */
function joinColumnBlocks(text: string): string {
  const heading = /^ *Columns? \d+(?: (?:through|and) \d+)?:? *$/m;
  if (!/^ *Columns 1 (?:through|and) /m.test(text.slice(0, 200))) return text;
  const [before, ...blocks] = text.split(heading).map((block) => block.trim());
  return blocks.some((block) => /[\r\n]/.test(block)) ? text : `${before}\n${blocks.join(" ")}`;
}

/** The values decide the scale, not their spelling: 2, 2.0 and 2e0 are all the integer 2. */
function asWords(numbers: Collector, options: ReadOptions): Signal {
  const { name, notes, fractional, marked } = numbers;
  const scaler = new Scaler(options.fractionBits ?? (fractional ? DEFAULT_FRACTION_BITS : 0), options);
  const track = scaler.words(numbers.values, (index) => numbers.place(index));
  if (marked && !fractional && options.fractionBits === undefined) {
    const flag = fracFlag(options, DEFAULT_FRACTION_BITS);
    notes.push(`${name}: every value is whole, so they are taken as integers; ${flag} would make them Q15`);
  }
  notes.push(...scaler.notes(name));
  return { tracks: [track], fractionBits: scaler.fractionBits, format: { kind: "text" }, notes };
}

function asBytes(numbers: Collector): Signal {
  const { values, notes } = numbers;
  const index = values.findIndex((value) => (value & 255) !== value);
  if (index >= 0) {
    throw new InputError(
      `${numbers.place(index)}: ${values[index]} is not a byte`,
      "give whole numbers from 0 to 255, or hex digits after hex:",
    );
  }
  return { tracks: [Uint8Array.from(values)], fractionBits: 0, format: { kind: "bytes" }, notes };
}
