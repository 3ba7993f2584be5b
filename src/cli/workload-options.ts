import { existsSync } from "node:fs";
import type { Command } from "commander";
import { isInline } from "../signal/read.ts";
import { type InputSource, Workload } from "../study/workload.ts";
import { InputError } from "../support/errors.ts";
import { integerArgument } from "../support/integer-text.ts";
import { assignments, collect, wholeNumber } from "./arguments.ts";
import { readBytes } from "./files.ts";
import type { Io } from "./io.ts";
import { includeFromDisk, loadProgram } from "./programs.ts";

export interface WorkloadFlags {
  readonly in?: string[];
  readonly param?: string[];
  readonly frac?: string[];
  readonly track?: number;
  readonly column?: string;
}

export function withWorkloadOptions(command: Command): Command {
  return command
    .argument("<program>", "a bundled kernel such as fir, or a .s file")
    .optionsGroup("Data:")
    .option("--in <NAME=SRC>", "an input: a WAV, CSV or text file, - for standard input, 1,2,-3 or hex:00ff", collect)
    .option("--param <NAME=VALUE>", "set one of the program's parameters", collect)
    .option(
      "--frac <NAME=BITS>",
      "the fraction bits that an input is rounded to (default: 15, if it has fractions)",
      collect,
    )
    .option("--track <index>", "take one channel of a WAV, from 0 (default: a run for each)", wholeNumber(0))
    .option("--column <name>", "take one column of a table, by header or index from 0; all reads it row by row")
    .optionsGroup("Options:");
}

function sourceOf(name: string, text: string, io: Io): InputSource {
  if (text === "-") return { label: "standard input", contents: io.readInput() };
  if (isInline(text) && !existsSync(text)) return { label: `--in ${name}`, contents: text };
  return { label: text, contents: readBytes(text) };
}

export function workloadFrom(program: string, flags: WorkloadFlags, io: Io): Workload {
  const source = loadProgram(program);
  const [given, fractions] = [assignments("--in", flags.in), assignments("--frac", flags.frac)];
  if ([...given.values()].filter((text) => text === "-").length > 1)
    throw new InputError("only one input can come from standard input");
  for (const name of fractions.keys()) {
    if (!given.has(name)) throw new InputError(`--frac ${name} names no input that was given with --in`);
  }
  const inputs = [...given].map(([name, text]): [string, InputSource] => {
    const bits = fractions.get(name);
    const fractionBits = bits === undefined ? undefined : Number(integerArgument(bits, `--frac ${name}`));
    return [name, { ...sourceOf(name, text, io), fractionBits }];
  });
  const parameters = [...assignments("--param", flags.param)].map(
    ([name, text]) => [name, integerArgument(text, `--param ${name}`)] as const,
  );
  return new Workload(
    { source, inputs: new Map(inputs), parameters: new Map(parameters), track: flags.track, column: flags.column },
    includeFromDisk,
  );
}

/** Passes on what the readers had to say of the inputs. */
export function noteInputs({ signals }: Workload, io: Io): void {
  io.note(...[...signals.values()].flatMap(({ notes }) => notes));
}
