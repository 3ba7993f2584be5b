import { arrayOps, type Op } from "../../isa/unit-kinds.ts";
import { type Machine, type MachineUnit, unitFor } from "../machine/machine.ts";
import { type Netlist, withStuckGate } from "../netlist/netlist.ts";
import type { Program } from "../program/program.ts";
import { Sampler } from "../tech/sampler.ts";
import { Arena, heap } from "../wasm/arena.ts";
import { hasSimd } from "../wasm/code.ts";
import { Core } from "./core/core.ts";
import { ResidueMemory } from "./core/residue-memory.ts";
import { BatchedEngine } from "./engines/batched/engine.ts";
import { Numbering } from "./engines/batched/operation-log.ts";
import type { Samplers } from "./engines/netlist-engine.ts";
import { OverflowChecker, type OverflowPolicy } from "./engines/overflow-checker.ts";
import { StepwiseEngine } from "./engines/stepwise-engine.ts";
import { WordEngine } from "./engines/word-engine.ts";
import { equipped } from "./equip.ts";
import { BlockCompiler } from "./jit/block-compiler.ts";
import { decodeWords } from "./timing/decoder.ts";
import { Pipeline } from "./timing/pipeline.ts";

export type EngineName = "gate" | "word";

/** A gate whose output never changes. `gate` is a node number, as in a unit's critical path. */
export interface StuckGate {
  readonly op: Op;
  /** The channel's number; not given for `rev`, `shift` and `cmp`. */
  readonly channel?: number;
  readonly gate: number;
  readonly value: 0 | 1;
}

export interface SimulationOptions {
  /** On `gate`, a simulation goes one operation at a time, which lets it be watched. `batched` gives the same faster. */
  readonly engine?: EngineName | "batched";
  /** For `batched`: how many results may wait to be checked. */
  readonly window?: number;
  readonly overflow?: OverflowPolicy;
  readonly stuckGates?: readonly StuckGate[];
}

function faultyNetlists(machine: Machine, stuckGates: readonly StuckGate[]): Map<MachineUnit, Netlist> {
  const netlists = new Map<MachineUnit, Netlist>();
  for (const { op, channel, gate, value } of stuckGates) {
    const unit = unitFor(machine, op, channel);
    netlists.set(unit, withStuckGate(netlists.get(unit) ?? unit.netlist, gate, value));
  }
  return netlists;
}

/** Enough for most runs, so that their state is laid out only once. */
const likelyBytes = { word: 2 ** 22, batched: 2 ** 24 };

/** A program loaded into a machine. It shares no state with any other. */
export class Simulation {
  /** With whatever units the program asks for. */
  readonly machine: Machine;
  readonly overflowChecker: OverflowChecker;
  /** Empty unless the machine has a cell library. */
  readonly samplers: Samplers;
  readonly exact: WordEngine;
  /** On the gate engine, one of these two. */
  readonly gates: StepwiseEngine | undefined;
  readonly batched: BatchedEngine | undefined;
  readonly core: Core;
  readonly pipeline: Pipeline;
  /** Where its state lies, if WebAssembly works on it. */
  readonly arena: Arena | undefined;

  constructor(
    readonly program: Program,
    given: Machine,
    { engine = "gate", window, overflow = "fault", stuckGates = [] }: SimulationOptions = {},
  ) {
    const machine = equipped(given, [program]);
    const cells = new ResidueMemory(program.residueBlocks, machine.plan.lanes);
    const faulty = faultyNetlists(machine, stuckGates);
    const netlistOf = (unit: MachineUnit): Netlist => faulty.get(unit) ?? unit.netlist;
    const operations = decodeWords(program.text, machine);
    const steps = new Set(
      operations.flatMap(({ instruction }) =>
        instruction?.usesLanes ? [...instruction.route, ...arrayOps] : (instruction?.route ?? []),
      ),
    );
    const overflowChecker = new OverflowChecker(machine.set, overflow);
    const samplers = new Map(machine.physical && machine.units.map((unit) => [unit, new Sampler()]));

    const layOut = (arena?: Arena): Pick<Simulation, "exact" | "gates" | "batched" | "core" | "pipeline" | "arena"> => {
      const exact = new WordEngine(machine.plan, cells.slots, overflowChecker, arena ?? heap);
      const gates = engine === "gate" ? new StepwiseEngine(machine, exact, netlistOf, samplers) : undefined;
      const batched =
        engine === "batched" && arena !== undefined
          ? new BatchedEngine(machine, exact, netlistOf, samplers, new Numbering(cells.slots, steps, window), arena)
          : undefined;
      const core = new Core(program, cells, batched ?? gates ?? exact, arena);
      const compiler = arena && new BlockCompiler(arena, operations, core, exact, batched?.log);
      return { exact, gates, batched, core, arena, pipeline: new Pipeline(core, operations, compiler) };
    };
    const parts = engine !== "gate" && hasSimd() ? Arena.fitting(layOut, likelyBytes[engine]) : layOut();

    this.machine = machine;
    this.overflowChecker = overflowChecker;
    this.samplers = samplers;
    this.exact = parts.exact;
    this.gates = parts.gates;
    this.batched = parts.batched;
    this.core = parts.core;
    this.pipeline = parts.pipeline;
    this.arena = parts.arena;
  }
}
