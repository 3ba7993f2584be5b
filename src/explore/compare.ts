import { familyNames } from "../machine/families.ts";
import { buildMachine, type Costs, type Machine } from "../machine/machine.ts";
import { parseModuli } from "../machine/moduli-set.ts";
import type { MachineSettings } from "../machine/settings.ts";
import type { Program } from "../program/program.ts";
import { digestOf } from "../run/digest.ts";
import type { Remarks, Workload } from "../run/workload.ts";
import { equipped } from "../sim/equip.ts";
import { InputError } from "../support/errors.ts";
import { technologyOf } from "../tech/choice.ts";
import { setsOutsideFamilies } from "./outside-families.ts";
import { describeSweep, type SweepOptions, standIn } from "./plan.ts";
import type { Space } from "./search/space.ts";
import { Sizer } from "./sizing.ts";
import { agreedDigest, disagreement } from "./sweep/agreement.ts";
import type { Comparison, Row, Shard, Sweep } from "./sweep/format.ts";
import { type Entry, refusalOf, settingsOf } from "./sweep/measure.ts";
import { costsOf, isMeasured } from "./sweep/rows.ts";
import { type Steps, stepOf } from "./sweep/steps.ts";
import { inShard, type Runner } from "./tasks.ts";

export type Contender = Pick<Entry, "label" | "machine" | "customUnits">;

export interface CompareOptions extends SweepOptions {
  /** With none, the smallest sufficient member of each family, and the best set outside them. */
  readonly machines?: readonly Contender[];
  /** Picks those members even if there are `machines`, and lists them after those. */
  readonly withFamilies?: boolean;
  /** The other settings of the machines that are picked. */
  readonly hardware?: Omit<MachineSettings, "moduli">;
  /** Makes the whole comparison once for each value of a parameter. */
  readonly steps?: Steps;
}

function tryToBuild(settings: MachineSettings): Machine | undefined {
  try {
    return buildMachine(settings);
  } catch (error) {
    refusalOf(error);
    return undefined;
  }
}

/** The baseline with Booth recoding, if that lowers its area × clock². */
function betterBaseline({ label, machine }: Contender, programs: readonly Program[]): Contender[] {
  const recoded = { ...machine, units: ["baseline-mul:recoding=booth", ...(machine.units ?? [])] };
  const [plain, booth] = [machine, recoded].map(tryToBuild).map((built) => built && equipped(built, programs));
  const score = ({ area, clock }: Costs): number => area.total * clock ** 2;
  const isBetter = plain && booth && score(booth.physical ?? booth) < score(plain.physical ?? plain);
  return isBetter ? [{ label: `${label} Booth`, machine: recoded }] : [];
}

function pickMachines(sizer: Sizer, hardware: CompareOptions["hardware"]): Omit<Entry, "index">[] {
  return familyNames.flatMap((family) => {
    const set = sizer.smallest(family) ?? standIn(family);
    const entry = { label: set.name, machine: { moduli: set.name, ...hardware }, refusal: sizer.shortfall(set) };
    return family === "binary" && entry.refusal === undefined
      ? [entry, ...betterBaseline(entry, sizer.firstProgram([set]))]
      : [entry];
  });
}

/** The best set outside the families, for machines with default units. A program's own path for 65537 can add one more. */
async function bestOutsider(
  sizer: Sizer,
  { hardware = {}, maxCycles }: CompareOptions,
  runner: Runner,
): Promise<Omit<Entry, "index">[]> {
  const { lanes, timing, forwarding, trim, clock } = hardware;
  // A clock that no machine can meet is reported later.
  const clocks =
    typeof clock === "number" && tryToBuild({ moduli: "2", trim: true, timing, clock }) ? [clock] : undefined;
  const space: Space = { options: "none", spareStages: 0, timing, forwarding, trim, clocks };
  const wish = { lanes, space, maxCycles, goal: "area-time2", count: 1, untuned: true } as const;
  const [sets] = await setsOutsideFamilies([[sizer, wish]], runner);
  return sets.map((moduli) => ({ label: moduli, machine: { moduli, ...hardware } }));
}

interface Plan {
  readonly sweep: Sweep;
  readonly entries: readonly Entry[];
  readonly remarks: Remarks;
}

async function planOf(workload: Workload, options: CompareOptions, runner: Runner): Promise<Plan> {
  const { machines = [], hardware } = options;
  const sizer = new Sizer(workload, options, hardware?.lanes ?? machines[0]?.machine.lanes);
  const isPicked = options.withFamilies || machines.length === 0;
  const picked = isPicked ? [...pickMachines(sizer, hardware), ...(await bestOutsider(sizer, options, runner))] : [];
  const entries = [...machines, ...picked].map((entry, index) => ({ ...entry, index }));
  const settings = entries.map(settingsOf);
  const timings = new Set(settings.map(({ timing = "unit" }) => timing));
  if (timings.size > 1)
    throw new InputError("the machines use different delay models, so their times do not compare", "give --timing");
  if (new Set(settings.map((each) => JSON.stringify(technologyOf(each)))).size > 1)
    throw new InputError("the machines do not all use one cell library, so their costs do not compare", "give --tech");
  // A mistake that every machine meets is the user's, and is reported as an error, not as a table of refusals.
  if (!settings.some(tryToBuild)) buildMachine(settings[0]);
  const programs = sizer.firstProgram(entries.map(({ machine }) => parseModuli(machine.moduli)));

  const aims = isPicked ? { untuned: true } : {};
  const { timing } = settings[0];
  const sweep = describeSweep(workload, options, programs, settings, timing, isPicked ? sizer : undefined, aims);
  return { sweep, entries, remarks: sizer.remarks() };
}

/** A parameter that changes from step to step, as one does that is derived from the stepped one, has all its values. */
function steppedProvenance(sweeps: readonly Sweep[]): Sweep["provenance"] {
  const [{ provenance }] = sweeps;
  const valuesOf = (name: string): string => {
    const values = sweeps.map((sweep) => sweep.provenance?.parameters[name]);
    return new Set(values).size > 1 ? values.join(",") : String(values[0]);
  };
  const parameters = Object.keys(provenance?.parameters ?? {}).map((name) => [name, valuesOf(name)]);
  return provenance && { ...provenance, parameters: Object.fromEntries(parameters) };
}

/** The plans for each value, one after another. */
async function steppedPlanOf(workload: Workload, options: CompareOptions, steps: Steps, runner: Runner): Promise<Plan> {
  const plans: Plan[] = [];
  for (const value of steps.values) {
    const parameters = { [steps.parameter]: value };
    const stepRunner: Runner = (tasks) => runner(tasks.map((task) => ({ ...task, parameters })));
    const plan = await planOf(workload.withParameters(parameters), options, stepRunner);
    plans.push({ ...plan, entries: plan.entries.map((entry) => ({ ...entry, parameters })) });
  }
  const entries = plans.flatMap((plan) => plan.entries).map((entry, index) => ({ ...entry, index }));
  const id = digestOf([steps, plans.map(({ sweep }) => sweep.id)]);
  const all = (kind: keyof Remarks): string[] => [...new Set(plans.flatMap(({ remarks }) => remarks[kind]))];
  const sweeps = plans.map(({ sweep }) => sweep);
  return {
    sweep: { ...sweeps[0], id, size: entries.length, steps, provenance: steppedProvenance(sweeps) },
    entries,
    remarks: { notes: all("notes"), warnings: all("warnings") },
  };
}

/** Runs one workload on several machines. */
export async function compare(workload: Workload, options: CompareOptions, runner: Runner): Promise<Comparison> {
  const { steps, shard, engine, maxCycles } = options;
  const plan = steps ? steppedPlanOf(workload, options, steps, runner) : planOf(workload, options, runner);
  const { sweep, entries, remarks } = await plan;
  const rows = await runner(inShard(entries, shard).map((entry) => ({ measure: entry, run: { engine, maxCycles } })));
  return { ...concludeComparison(sweep, rows, shard), ...remarks };
}

/** Checks that the outputs agree, and ranks the rows whose outputs do. */
function rankedAmong(ordered: readonly Row[]): Row[] {
  const measured = ordered.filter(isMeasured);
  const agreed = agreedDigest(measured);
  const ranked = measured.filter(({ outputDigest }) => outputDigest === agreed);
  return ordered.map((row): Row => {
    if (!isMeasured(row)) return row;
    const { rank: _rank, reason: _reason, ...figures } = row;
    if (row.outputDigest !== agreed) return { ...figures, status: "differs", reason: disagreement(ranked[0].label) };
    return {
      ...figures,
      status: "ok",
      rank: 1 + ranked.filter((other) => costsOf(other).areaTime2 < costsOf(row).areaTime2).length,
    };
  });
}

export function concludeComparison(sweep: Sweep, found: readonly Row[], shard?: Shard): Comparison {
  const ordered = found.toSorted((a, b) => a.index - b.index);
  const rows = [...new Set(ordered.map(stepOf))].flatMap((value) =>
    rankedAmong(ordered.filter((row) => stepOf(row) === value)),
  );
  const outputsAgree = rows.every(({ status }) => status !== "differs");
  return { schema: 1, kind: "compare", sweep, shard, complete: rows.length === sweep.size, outputsAgree, rows };
}
