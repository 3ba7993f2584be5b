import type { ChannelStep, ConverterStep, Step } from "../../isa/instructions.ts";
import { defaultModuli } from "../../isa/presets.ts";
import { residueRegisterCount, sumOperands } from "../../isa/registers.ts";
import { total } from "../math/integers.ts";
import type { Modulus } from "../math/moduli.ts";
import { areaOf, delayModels, flipFlopArea, type Timing } from "../netlist/cost.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { type Cut, cut, stagesNeeded } from "../netlist/pipeline.ts";
import { type CriticalPath, criticalPath } from "../netlist/timing.ts";
import { InputError } from "../support/errors.ts";
import { quoted, suggest } from "../support/words.ts";
import { type ChannelEncodingName, encodings } from "../units/encodings.ts";
import { accumulatorPort, channelDesign, converterDesigns, type Design, netlistOf, scalarAdder } from "./datapath.ts";
import { type ModuliSet, parseModuli } from "./moduli-set.ts";
import { chooseEncodings, type MachineSettings } from "./settings.ts";
import { arithmeticOps, channelOps, planUnits } from "./unit-choice.ts";

/** A netlist with its cost. */
export interface Circuit {
  readonly id: string;
  readonly design: Design;
  readonly netlist: Netlist;
  readonly delays: Float64Array;
  readonly path: CriticalPath;
  /** Of the logic alone. */
  readonly area: number;
}

export interface MachineUnit extends Circuit {
  readonly op: ChannelStep | ConverterStep;
  readonly cut: Cut;
}

export interface Channel {
  readonly modulus: Modulus;
  readonly encoding: ChannelEncodingName;
  /** The bits of this channel's field in a register. */
  readonly width: number;
  readonly units: Readonly<Record<ChannelStep, MachineUnit>>;
  /** The arithmetic unit with the longest path. */
  readonly critical: MachineUnit;
}

export interface Area {
  readonly arithmetic: number;
  readonly converters: number;
  readonly pipeline: number;
  readonly registers: number;
  readonly total: number;
}

export interface Machine {
  readonly settings: MachineSettings;
  readonly set: ModuliSet;
  readonly timing: Timing;
  readonly forwarding: boolean;
  readonly channels: readonly Channel[];
  readonly converters: Readonly<Record<ConverterStep, MachineUnit>>;
  readonly clock: number;
  /** The clock is the slowest stage plus this. */
  readonly registerOverhead: number;
  /** The least logic delay that a stage can have. */
  readonly scalarAdderDelay: number;
  /** The number of the channel whose MAC is slowest. */
  readonly slowestChannel: number;
  readonly clockSetBy: "channel" | "scalar adder" | "target";
  /** Cycles, the same in all channels. */
  readonly latency: Readonly<Record<Step, number>>;
  /** The stage of the MAC, from 0, that first needs the accumulator. */
  readonly accumulatorStage: number;
  readonly area: Area;
}

/** Circuits already built, for whoever builds many machines. */
export type CircuitCache = Map<string, Circuit>;

/** Operand latches before the execute stage, and one result latch before each of the two stages after it. */
const pipelineLatches = sumOperands + 2;

export function circuitOf(design: Design, timing: Timing, cache: CircuitCache): Circuit {
  const key = `${design.key} ${timing}`;
  let circuit = cache.get(key);
  if (circuit === undefined) {
    const netlist = netlistOf(design);
    const delays = delayModels[timing].delays(netlist);
    circuit = { id: design.id, design, netlist, delays, path: criticalPath(netlist, delays), area: areaOf(netlist) };
    cache.set(key, circuit);
  }
  return circuit;
}

function recordOf<Key extends string, Value>(keys: readonly Key[], make: (key: Key) => Value): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, make(key)])) as Record<Key, Value>;
}

/** Cuts the circuits that do one operation side by side into one number of stages, so that the channels keep in step. */
function inLockstep(
  op: MachineUnit["op"],
  circuits: readonly Circuit[],
  budget: number,
): { units: MachineUnit[]; entry: number } {
  const needed = (port?: string): number =>
    Math.max(
      ...circuits.map(({ netlist, delays, path }) =>
        path.delay <= budget ? 1 : stagesNeeded(netlist, delays, budget, port),
      ),
    );
  const stages = needed();
  const late = op === "mac" ? { port: accumulatorPort, stage: stages - needed(accumulatorPort) } : undefined;
  const units = circuits.map((circuit) => ({
    ...circuit,
    op,
    cut: cut(circuit.netlist, circuit.delays, budget, stages, late),
  }));
  return { units, entry: late?.stage ?? 0 };
}

function logicBudget(target: number, floor: number, overhead: number): number {
  if (target >= floor + overhead) return target - overhead;
  throw new InputError(
    `a clock of ${target} is too fast: the scalar adder takes ${floor} and a register ${overhead}`,
    `the shortest clock is ${floor + overhead}`,
  );
}

export function buildMachine(settings: MachineSettings = {}, cache: CircuitCache = new Map()): Machine {
  const { timing = "unit", forwarding = true, clock: target } = settings;
  if (!Object.hasOwn(delayModels, timing)) {
    throw new InputError(`there is no timing model ${quoted(timing)}`, suggest(timing, Object.keys(delayModels)));
  }
  const set = parseModuli(settings.moduli ?? defaultModuli);
  const stored = chooseEncodings(set, settings.encodings ?? []);
  const plan = planUnits(set, stored, settings.units ?? [], settings.customUnits);
  const layouts = plan.channels.map((channelPlan, channel) => ({
    set,
    channel,
    encoding: stored[channel],
    plan: channelPlan,
  }));
  const built = (design: Design): Circuit => circuitOf(design, timing, cache);

  const { registerOverhead } = delayModels[timing];
  const floor = built(scalarAdder).path.delay;
  const macDelays = layouts.map((layout) => built(channelDesign(layout, "mac")).path.delay);
  const slowestMac = Math.max(...macDelays);
  const budget = target === undefined ? Math.max(floor, slowestMac) : logicBudget(target, floor, registerOverhead);

  const byOp = recordOf(channelOps, (op) =>
    inLockstep(
      op,
      layouts.map((layout) => built(channelDesign(layout, op, macDelays[layout.channel] > budget))),
      budget,
    ),
  );
  const designs = converterDesigns(set, stored, plan);
  const converters = recordOf(["rev", "shift", "cmp"], (op) => inLockstep(op, [built(designs[op])], budget).units[0]);
  const channels = set.moduli.map((modulus, channel): Channel => {
    const units = recordOf(channelOps, (op) => byOp[op].units[channel]);
    const critical = arithmeticOps.reduce(
      (worst, op) => (units[op].path.delay > worst.path.delay ? units[op] : worst),
      units.mac,
    );
    return {
      modulus,
      encoding: stored[channel],
      width: encodings[stored[channel]].width(modulus.value),
      units,
      critical,
    };
  });

  const all = unitsOf({ channels, converters });
  return {
    settings,
    set,
    timing,
    forwarding,
    channels,
    converters,
    clock: Math.max(floor, ...all.map((unit) => unit.cut.slowestStage)) + registerOverhead,
    registerOverhead,
    scalarAdderDelay: floor,
    slowestChannel: macDelays.lastIndexOf(slowestMac),
    clockSetBy: target !== undefined ? "target" : slowestMac < floor ? "scalar adder" : "channel",
    latency: { alu: 1, memory: 1, ...Object.fromEntries(all.map((unit) => [unit.op, unit.cut.stages])) } as Record<
      Step,
      number
    >,
    accumulatorStage: byOp.mac.entry,
    area: areaOfMachine(channels, all),
  };
}

export function unitsOf({ channels, converters }: Pick<Machine, "channels" | "converters">): MachineUnit[] {
  return [...channels.flatMap(({ units }) => Object.values(units)), ...Object.values(converters)];
}

export function isArithmetic({ op }: { op: string }): boolean {
  return (arithmeticOps as readonly string[]).includes(op);
}

function areaOfMachine(channels: readonly Channel[], units: readonly MachineUnit[]): Area {
  const parts = {
    arithmetic: total(units.filter(isArithmetic).map(({ area }) => area)),
    converters: total(units.filter((unit) => !isArithmetic(unit)).map(({ area }) => area)),
    pipeline: flipFlopArea * total(units.map((unit) => unit.cut.flipFlops)),
    registers: flipFlopArea * (residueRegisterCount + pipelineLatches) * total(channels.map(({ width }) => width)),
  };
  return { ...parts, total: total(Object.values(parts)) };
}
