import { AssemblyError } from "../../asm/diagnostics.ts";
import type { MachineUnit } from "../../machine/clocking.ts";
import { buildMachine, isArithmetic, type Machine } from "../../machine/machine.ts";
import { parseModuli } from "../../machine/moduli-set.ts";
import type { MachineSettings } from "../../machine/settings.ts";
import { total } from "../../math/integers.ts";
import { formatModulus } from "../../math/moduli.ts";
import { costByBlock } from "../../netlist/timing.ts";
import { outputDigest } from "../../run/digest.ts";
import { physicalOfJob, physicalOfUnit } from "../../run/physical.ts";
import { bitsOf } from "../../run/results.ts";
import { unitsUsed } from "../../run/usage.ts";
import { type Job, runTracks, type Workload } from "../../run/workload.ts";
import type { EngineName } from "../../sim/simulation.ts";
import { InputError } from "../../support/errors.ts";
import type { MeasuredRow, Row, SweepMachine, UnmeasuredRow, UsedUnit } from "./format.ts";

export interface RunSettings {
  readonly engine?: EngineName;
  readonly maxCycles?: number;
}

/** One machine of a sweep. */
export interface Entry {
  readonly index: number;
  readonly label: string;
  readonly machine: SweepMachine;
  /** The circuits of the Verilog files that its units name. A row keeps only the names. */
  readonly customUnits?: MachineSettings["customUnits"];
  /** Values that replace the workload's own. */
  readonly parameters?: Row["parameters"];
  /** Why it is not to be run, if that is known beforehand. */
  readonly refusal?: string;
}

export function settingsOf({ machine, customUnits }: Entry): MachineSettings {
  return { ...machine, customUnits };
}

function identityOf({
  index,
  label,
  machine,
  parameters,
}: Entry): Pick<Row, "index" | "label" | "machine" | "parameters" | "moduli" | "rangeBits"> {
  const set = parseModuli(machine.moduli);
  return { index, label, moduli: set.name, machine, ...(parameters && { parameters }), rangeBits: bitsOf(set.range) };
}

export function unmeasured(
  entry: Entry,
  status: UnmeasuredRow["status"],
  reason: string,
  known: Partial<Record<"cycles" | "clock" | "time" | "area", number>> = {},
): UnmeasuredRow {
  const { cycles = null, clock = null, time = null, area = null } = known;
  return { ...identityOf(entry), status, cycles, clock, time, area, energy: null, reason };
}

/** Why a run did not end well. */
export function reasonOf({ stop, exitCode }: Job): string {
  if (stop === undefined) return `the program exited with code ${exitCode}`;
  return `${stop.line.file}:${stop.line.line}: ${stop.message}${stop.help === undefined ? "" : `; ${stop.help}`}`;
}

/** The reason for an error that one machine may meet and another not. Any other error is thrown again. */
export function refusalOf(error: unknown): string {
  if (error instanceof AssemblyError) return `the program does not assemble: ${error.diagnostics[0].message}`;
  if (error instanceof InputError) return error.message;
  throw error;
}

/** Builds a machine, runs the workload on it, and gives its figures or the reason that there are none. */
export function measure(workload: Workload, entry: Entry, { engine, maxCycles }: RunSettings = {}): Row {
  if (entry.refusal !== undefined) return unmeasured(entry, "refused", entry.refusal);
  let job: Job;
  try {
    const machine = buildMachine(settingsOf(entry));
    job = runTracks(workload.withParameters(entry.parameters).programsFor(machine.plan), machine, {
      engine,
      maxCycles,
    });
  } catch (error) {
    return unmeasured(entry, "refused", refusalOf(error));
  }
  if (job.status === "ok") return measured(entry, job);
  return unmeasured(entry, job.status, reasonOf(job), { clock: job.machine.clock, area: job.machine.area.total });
}

function channelName({ channels }: Machine, channel: number): string {
  return formatModulus(channels[channel].modulus);
}

/** As its `area` is, that of a lane is for all the lanes. */
function physicalOfCopies(job: Job, unit: MachineUnit): Pick<UsedUnit, "physical"> {
  const { physical } = physicalOfUnit(job.machine, job.machine.units.indexOf(unit), job);
  return physical ? { physical: { ...physical, areaUm2: unit.copies * physical.areaUm2 } } : {};
}

export function describeUsedUnits(job: Job): UsedUnit[] {
  const all = job.machine.units;
  return unitsUsed(job).map((unit) => ({
    channel: unit.channel === undefined ? null : channelName(job.machine, unit.channel),
    op: unit.op,
    id: unit.id,
    delay: unit.path.delay,
    latency: unit.cut.stages,
    area: unit.copies * (unit.area + job.machine.costs.flipFlopArea * unit.cut.flipFlops),
    energy: job.toggles?.[all.indexOf(unit)] ?? null,
    ...physicalOfCopies(job, unit),
    blocks: costByBlock(unit.netlist, unit.path).flatMap(({ name, delay }) => (delay > 0 ? [{ name, delay }] : [])),
  }));
}

function measured(entry: Entry, job: Job): MeasuredRow {
  const { machine, cycles, toggles } = job;
  // `fastest` and `smallest` are given as the units that they chose.
  const isResolved = machine.settings !== machine.asGiven;
  const identity = identityOf(
    isResolved ? { ...entry, machine: { ...entry.machine, units: machine.settings.units } } : entry,
  );
  const units = describeUsedUnits(job);
  const share = (of: (unit: UsedUnit) => number): number =>
    total(units.filter((unit) => !isArithmetic(unit)).map(of)) / (total(units.map(of)) || 1);
  const macDelays = machine.channels.flatMap(({ pacemaker }) => pacemaker?.path.delay ?? []);
  const time = cycles * machine.clock;
  return {
    ...identity,
    status: "ok",
    cycles,
    clock: machine.clock,
    time,
    area: machine.area.total,
    energy: toggles === undefined ? null : total(toggles),
    ...physicalOfJob(job),
    usedArea: total(units.map(({ area }) => area)),
    areaTime2: machine.area.total * time ** 2,
    headroomBits: identity.rangeBits - bitsOf(job.needs.range),
    ...(job.accuracy && { accuracy: job.accuracy }),
    slowestChannel: channelName(machine, machine.slowestChannel),
    balance: macDelays.length === 0 ? 1 : Math.min(...macDelays) / Math.max(...macDelays),
    converterShare: {
      area: share(({ area }) => area),
      energy: toggles === undefined ? null : share(({ energy }) => energy ?? 0),
    },
    registerOverhead: machine.registerOverhead,
    units,
    outputDigest: outputDigest(job),
  };
}
