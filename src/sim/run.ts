import { residueRegisterCount, scalarNames } from "../../isa/registers.ts";
import { unitKinds } from "../../isa/unit-kinds.ts";
import type { Machine } from "../machine/machine.ts";
import { type Sides, sufficientSet, widerSides } from "../machine/moduli-set.ts";
import { indices, largest } from "../math/integers.ts";
import { formatModulus, residueBits } from "../math/moduli.ts";
import type { SourceLine } from "../program/debug-info.ts";
import { indexAt } from "../program/image.ts";
import { type Program, sourceLineAt } from "../program/program.ts";
import { counted, listed } from "../support/words.ts";
import type { Activity } from "../tech/energy.ts";
import { hasSimd } from "../wasm/code.ts";
import { explained, Fault } from "./core/fault.ts";
import type { Buffer } from "./core/memory.ts";
import { Divergence } from "./engines/batched/batch-checker.ts";
import { meaningOf } from "./engines/netlist-engine.ts";
import type { WrongResult } from "./engines/stepwise-engine.ts";
import { type EngineName, Simulation, type SimulationOptions } from "./simulation.ts";
import type { Issue, Stalls } from "./timing/pipeline.ts";

export interface RunOptions extends SimulationOptions {
  readonly engine?: EngineName;
  readonly maxCycles?: number;
  /** Called now and then. `done` is how much of the output has been written, if the program has any. */
  readonly onProgress?: (cycles: number, done: number | undefined) => void;
  readonly onIssue?: (issue: Issue) => void;
  /** Called before the first cycle, to attach observers. */
  readonly onStart?: (simulation: Simulation) => void;
}

/** `exit` is an exit with a code other than 0; `overflow` is the kind of fault that more range would cure. */
export type Status = "ok" | "exit" | Fault["status"];

export interface Stop {
  readonly message: string;
  readonly help: string | undefined;
  readonly line: SourceLine;
  /** In a routine that has no source, such as the C library's: the line that called it, if that is known. */
  readonly caller?: SourceLine;
}

/** What a program needs of a machine, given its data. */
export interface Needs {
  readonly range: bigint;
  /** The widest factors, measured only on a `binary:` machine. */
  readonly operandBits: Sides;
}

export function bothNeeds(a: Needs, b: Needs): Needs {
  return { range: largest(a.range, b.range), operandBits: widerSides(a.operandBits, b.operandBits) };
}

export interface Run {
  readonly status: Status;
  /** Why the run stopped, unless the program ended by itself. */
  readonly stop: Stop | undefined;
  readonly exitCode: number;
  /** Whether the program ended by `ecall`, and not at the end of its text. */
  readonly hasExited: boolean;
  readonly cycles: number;
  readonly instructions: number;
  readonly stalls: Stalls;
  /** For each word of the text: how often it ran, and the cycles lost to it. */
  readonly profile: { readonly counts: Float64Array; readonly lost: Float64Array };
  readonly needs: Needs;
  readonly overflows: number;
  /** Gate toggles for each unit, in the order of `unitsOf`. The word engine has none. */
  readonly toggles: readonly number[] | undefined;
  /** In the same order, if the machine has a cell library. A job has each track's in `tracks`. */
  readonly activity: readonly Activity[] | undefined;
  readonly registers: Int32Array;
  /** The exact value in each residue register. */
  readonly residueRegisters: readonly bigint[];
  readonly outputs: ReadonlyMap<string, Buffer>;
  readonly printed: string;
  /** The first result of a netlist that was not what integer arithmetic gives, in words. */
  readonly divergence: string | undefined;
}

/** The cycles between reports of progress. Gates that go one operation at a time are far slower than the rest. */
const slice = 2 ** 16;
const stepwiseSlice = 2 ** 12;

/** Compiled code multiplies, divides and formats in software, and so gets this many times the cycles. */
const compiledAllowance = 20;

/**
 * Enough for any kernel whose work is linear in its buffers, or in the product of its two longest inputs, on this
 * machine's pipeline depth. With small buffers, an endless loop meets it within seconds.
 */
export function defaultCycleLimit({ inputs, outputs, debug }: Program, machine: Machine): number {
  const [longest = 0, second = 0] = inputs.map(({ values }) => values.length).sort((a, b) => b - a);
  const elements = [...inputs.map(({ values }) => values), ...outputs].reduce((total, { length }) => total + length, 0);
  const depth = Math.max(...Object.values(machine.latency)) + (machine.forwarding ? 0 : 3);
  return (debug.isCompiled ? compiledAllowance : 1) * (5_000_000 + depth * (500 * elements + 2 * longest * second));
}

/** Runs to the end, or to a fault, which is returned. */
export function runToEnd(simulation: Simulation, { maxCycles, onProgress }: RunOptions): Fault | undefined {
  const { pipeline, core, program, machine } = simulation;
  const limit = maxCycles ?? defaultCycleLimit(program, machine);
  const sliceCycles = simulation.gates === undefined ? slice : stepwiseSlice;
  try {
    for (let until = sliceCycles; !pipeline.halted && pipeline.cycles <= limit; until += sliceCycles) {
      pipeline.run(Math.min(until, limit));
      onProgress?.(pipeline.cycles, core.memory.progress);
    }
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
  if (pipeline.cycles <= limit) return undefined;
  return new Fault(
    `the program is still running after ${counted(limit, "cycle")}`,
    "look for an endless loop, or raise --max-cycles",
    "limit",
  );
}

/** Runs with unlimited range. Undefined if values grow without bound. */
export function measureNeeds(program: Program, machine: Machine, maxCycles?: number): Needs | undefined {
  const simulation = new Simulation(program, machine, { engine: "word", overflow: "measure" });
  runToEnd(simulation, { maxCycles });
  return simulation.overflowChecker.isExact ? needsOf(simulation) : undefined;
}

function needsOf({ overflowChecker }: Simulation): Needs {
  return { range: overflowChecker.rangeNeeded, operandBits: overflowChecker.operandBitsNeeded };
}

const modularAdvice = ". If the value is meant modulo the range, say so first with rns.mod";

/** The first value to overflow is rarely the largest, so the advice comes from a second run with unlimited range. */
function rangeAdvice(program: Program, machine: Machine, maxCycles: number | undefined): string {
  const needs = measureNeeds(program, machine, maxCycles);
  const set = needs && sufficientSet(machine.set, needs.range, needs.operandBits);
  if (needs === undefined || set === undefined)
    return `no moduli set is wide enough: scale values down as they grow, with rns.scale${modularAdvice}`;
  return `the whole run needs ${residueBits(needs.range)} bits of range; --moduli ${set.name} would do${modularAdvice}`;
}

function callerOf({ program, core }: Simulation, line: SourceLine): SourceLine | undefined {
  const call = sourceLineAt(program, core.x[scalarNames.indexOf("ra")] - 4) as SourceLine | undefined;
  return line.isDisassembly && !call?.isDisassembly ? call : undefined;
}

function activityOf({ batched, gates, samplers, machine }: Simulation): Run["activity"] {
  const engine = batched ?? gates;
  if (engine === undefined || machine.physical === undefined) return undefined;
  return [...samplers].map(([unit, { operations, sample }]) => ({
    operations,
    sample,
    toggles: engine.togglesOf(unit),
  }));
}

export function outcomeOf(simulation: Simulation, fault: Fault | undefined, maxCycles?: number): Run {
  const { program, machine, core, pipeline, overflowChecker } = simulation;
  const gates = simulation.batched ?? simulation.gates;
  const exitCode = core.exitCode ?? 0;
  const advice =
    fault?.status === "overflow" && fault.help === undefined
      ? rangeAdvice(program, machine, maxCycles)
      : fault && explained(fault, program.debug).help;
  const line = program.debug.lines[Math.min(indexAt(program, core.pc), program.text.length - 1)];
  return {
    status: fault?.status ?? (exitCode === 0 ? "ok" : "exit"),
    stop: fault && { message: fault.message, help: advice, line, caller: callerOf(simulation, line) },
    exitCode,
    hasExited: core.exitCode !== undefined,
    cycles: pipeline.cycles,
    instructions: pipeline.instructions,
    stalls: pipeline.stalls,
    profile: { counts: pipeline.counts, lost: pipeline.lost },
    needs: needsOf(simulation),
    overflows: overflowChecker.overflows,
    toggles: gates && machine.units.map((unit) => gates.togglesOf(unit)),
    activity: activityOf(simulation),
    // Copies, since the arena may serve another run.
    residueRegisters: indices(residueRegisterCount).map((slot) => BigInt(simulation.exact.valueAt(slot))),
    registers: core.x.slice(),
    outputs: new Map([...core.memory.outputs].map(([name, buffer]) => [name, buffer.slice()])),
    printed: core.printedText,
    divergence: undefined,
  };
}

/** Undefined if a netlist turned out not to compute what integer arithmetic does. */
export function runBatched(program: Program, machine: Machine, options: RunOptions = {}): Run | undefined {
  const simulation = new Simulation(program, machine, { ...options, engine: "batched" });
  try {
    const fault = runToEnd(simulation, options);
    simulation.batched?.check();
    return outcomeOf(simulation, fault, options.maxCycles);
  } catch (error) {
    if (error instanceof Divergence) return undefined;
    throw error;
  } finally {
    simulation.arena?.release();
  }
}

function describeWrong(
  { program, machine, core }: Simulation,
  { unit, inputs, result, expected }: WrongResult,
): string {
  const { file, line } = sourceLineAt(program, core.pc);
  const where = unit.channel === undefined ? "" : ` modulo ${formatModulus(machine.channels[unit.channel].modulus)}`;
  return (
    `${file}:${line}: the ${unitKinds[unit.op].label}${where} (${unit.id}) gave ${meaningOf(machine, unit, result)} ` +
    `for the bits ${listed(inputs)}, where integer arithmetic gives ${expected}. ` +
    "The results are the gates', found one operation at a time, which is far slower"
  );
}

/** One operation at a time. */
export function runStepwise(program: Program, machine: Machine, options: RunOptions = {}): Run {
  const simulation = new Simulation(program, machine, options);
  simulation.pipeline.observer = options.onIssue;
  options.onStart?.(simulation);
  let divergence: string | undefined;
  if (simulation.gates !== undefined) {
    simulation.gates.onWrongResult = (wrong) => {
      divergence = describeWrong(simulation, wrong);
    };
  }
  const fault = runToEnd(simulation, options);
  return { ...outcomeOf(simulation, fault, options.maxCycles), divergence };
}

/**
 * Gates are evaluated in batches, unless the host has no SIMD or an observer must see each step as it really is.
 * If a batch shows a netlist to be faulty, the run starts again stepwise, so that the netlist's answers win.
 */
export function runProgram(program: Program, machine: Machine, options: RunOptions = {}): Run {
  const batched = options.engine !== "word" && (options.onIssue ?? options.onStart) === undefined && hasSimd();
  return (batched ? runBatched(program, machine, options) : undefined) ?? runStepwise(program, machine, options);
}
