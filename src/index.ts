import { assemble as assembleFor } from "./asm/assemble.ts";
import type { AssembleOptions, InputData, Program } from "./asm/program.ts";
import type { Machine } from "./machine/machine.ts";
import { buildMachine as build } from "./machine/machine.ts";
import type { MachineSettings as Settings } from "./machine/settings.ts";
import { MAX_FRACTION_BITS } from "./signal/scale.ts";
import type { EngineName, StuckGate } from "./sim/simulation.ts";
import { defineCustomUnit, type UnitDefinition } from "./study/define-unit.ts";
import { describeJob, describeMachine, type PathsResult, type RunResult } from "./study/results.ts";
import { runTracks, targetOf } from "./study/workload.ts";
import { InputError } from "./support/errors.ts";
import { quoted, suggest } from "./support/words.ts";
import type { CustomUnit } from "./units/custom.ts";

export { AssemblyError, type Diagnostic } from "./asm/diagnostics.ts";
export { WrongUnitError } from "./study/custom-units.ts";
export type { GateBuilder } from "./study/define-unit.ts";
export type { ChannelResult, PathsResult, RunResult, UnitResult } from "./study/results.ts";
export { InputError, LimitError, RnsError } from "./support/errors.ts";
export type { StuckGate, UnitDefinition };

/** A circuit of your own. It can be posted to a worker; what else it holds is no part of the interface. */
export interface Unit {
  readonly id: string;
}

/** Builds a circuit and verifies it against integer arithmetic. A wrong one throws `WrongUnitError`. */
export function defineUnit(definition: UnitDefinition): Unit {
  return defineCustomUnit(definition);
}

/** Everything that defines a machine, spelt as on the command line. */
export interface MachineSettings extends Omit<Settings, "units" | "customUnits"> {
  /** Each is `[MODULUS=]ID[:OPTION=VALUE,...]`, or a unit from `defineUnit`, which goes in its modulus's channel. */
  readonly units?: readonly (string | Unit)[];
}

/** A caller without types could misspell a word, which must not pass for the default or for another choice. */
function checkChoice(what: string, given: string | undefined, choices: readonly string[]): void {
  if (given === undefined || choices.includes(given)) return;
  throw new InputError(`${quoted(String(given))} is not ${what}`, suggest(String(given), choices));
}

const machineKeys = ["moduli", "units", "encodings", "clock", "timing", "forwarding", "version"];

function machineWith(given: MachineSettings): Machine {
  if (typeof given !== "object" || typeof (given.moduli ?? "") !== "string") {
    throw new InputError("a machine's settings are an object, and its moduli a string", 'as in { moduli: "3,5,7" }');
  }
  for (const key of Object.keys(given)) checkChoice("a setting of a machine", key, machineKeys);
  const { units = [], ...settings } = given;
  const customUnits = units.filter((unit): unit is CustomUnit => typeof unit !== "string");
  for (const unit of customUnits) {
    if (unit?.circuits === undefined) throw new InputError("each of units must be a string, or come from defineUnit");
    if (customUnits.some((other) => other !== unit && other.id === unit.id)) {
      throw new InputError(`two of the units have the id ${unit.id}`);
    }
  }
  return build({ ...settings, units: units.map((unit) => (typeof unit === "string" ? unit : unit.id)), customUnits });
}

/** A machine that has been built. Make one with `buildMachine` to use it for many runs. */
export interface Processor {
  /** What `rns paths --json` prints. */
  readonly paths: PathsResult;
}

const machines = new WeakMap<object, Machine>();

export function buildMachine(settings: MachineSettings = {}): Processor {
  const machine = machineWith(settings);
  const processor = { paths: describeMachine(machine) };
  machines.set(processor, machine);
  return processor;
}

/** Integers, or integers that stand for `values[i] / 2^fractionBits`. */
export type Input = ArrayLike<number> | { readonly values: ArrayLike<number>; readonly fractionBits: number };

export interface ProgramOptions {
  readonly machine?: Processor | MachineSettings;
  /** With none, the program's built-in example is used. */
  readonly inputs?: Readonly<Record<string, Input>>;
  readonly parameters?: Readonly<Record<string, number | bigint>>;
  /** What to call the source in messages. */
  readonly name?: string;
  /** Gives the text of an included file. Without it, `.include` is refused. */
  readonly include?: (path: string, from: string) => { name: string; text: string };
}

export interface RunOptions extends ProgramOptions {
  readonly engine?: EngineName;
  readonly overflow?: "fault" | "wrap";
  readonly maxCycles?: number;
  readonly stuckGates?: readonly StuckGate[];
}

function machineOf({ machine = {} }: ProgramOptions): Machine {
  return machines.get(machine) ?? machineWith(machine as MachineSettings);
}

function inputData(name: string, input: Input, type: "word" | "byte"): InputData {
  const isScaled = typeof input === "object" && input !== null && "fractionBits" in input;
  const { values: given, fractionBits } = isScaled ? input : { values: input, fractionBits: 0 };
  if (typeof given?.length !== "number" || (given.length > 0 && typeof given[0] !== "number")) {
    throw new InputError(`input ${name} must be an array of numbers, or { values, fractionBits }`);
  }
  if (!Number.isInteger(fractionBits) || fractionBits < 0 || fractionBits > MAX_FRACTION_BITS) {
    throw new InputError(
      `the fractionBits of input ${name} must be from 0 to ${MAX_FRACTION_BITS}, not ${fractionBits}`,
    );
  }
  const values = type === "word" ? Int32Array.from(given) : Uint8Array.from(given);
  const misfit = values.findIndex((value, index) => value !== given[index]);
  if (misfit < 0) return { values, fractionBits };
  throw new InputError(
    `input ${name}[${misfit}] is ${given[misfit]}, which is not ${type === "word" ? "a signed 32-bit integer" : "a byte"}`,
  );
}

function programOf(text: string, machine: Machine, options: ProgramOptions): Program {
  const inputs: AssembleOptions["inputs"] = new Map(
    Object.entries(options.inputs ?? {}).map(([name, input]) => [name, ({ type }) => inputData(name, input, type)]),
  );
  const parameters = Object.entries(options.parameters ?? {}).map(([name, value]): [string, bigint] => {
    if (typeof value === "bigint" || Number.isInteger(value)) return [name, BigInt(value)];
    throw new InputError(`parameter ${name} must be an integer, not ${value}`);
  });
  const source = { name: options.name ?? "program.s", text };
  return assembleFor(source, {
    target: targetOf(machine.set),
    include: options.include,
    inputs,
    parameters: new Map(parameters),
  });
}

/** The machine words of a program's text section. */
export function assemble(source: string, options: ProgramOptions = {}): Uint32Array {
  return programOf(source, machineOf(options), options).text;
}

/** Assembles and runs a program, and returns what `rns run --json` prints. A fault is a `status`, not an exception. */
export function run(source: string, options: RunOptions = {}): RunResult {
  checkChoice("an engine", options.engine, ["gate", "word"]);
  checkChoice("an overflow policy", options.overflow, ["fault", "wrap"]);
  const machine = machineOf(options);
  return describeJob(runTracks([programOf(source, machine, options)], machine, options));
}
