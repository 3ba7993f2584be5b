/** Holds one contest of the moduli study: a full search, and then runs of the best machine on each side. */
import { explore } from "../../../src/explore/explore.ts";
import { emptyMemo } from "../../../src/explore/search/search.ts";
import type { ComputedDesign, MeasuredRow, SweepMachine } from "../../../src/explore/sweep/format.ts";
import { type GoalName, goals, ranked } from "../../../src/explore/sweep/goals.ts";
import { measure } from "../../../src/explore/sweep/measure.ts";
import { costsOf } from "../../../src/explore/sweep/rows.ts";
import { inThisThread } from "../../../src/explore/tasks.ts";
import { parseModuli } from "../../../src/machine/moduli-set.ts";
import type { EngineName } from "../../../src/sim/simulation.ts";
import { type Contest, keyOf, workloadOf } from "./contests.ts";

/** In gate delays, unit gates and toggles; or in ns, µm² and pJ. */
export interface Champion {
  readonly machine: SweepMachine;
  readonly cycles: number;
  readonly time: number;
  readonly area: number;
  readonly energy: number;
}

export interface Pairing {
  readonly rns: Champion;
  readonly binary: Champion;
}

export const otherGoals = ["time", "area", "area-time"] as const satisfies GoalName[];

export interface Result extends Contest {
  readonly gates: Pairing;
  readonly ihp130: Pairing;
  /** In unit gates, RNS over binary when each side is chosen for another goal. */
  readonly otherGoals: Readonly<Record<(typeof otherGoals)[number], number>>;
  /** If the best RNS machine has one channel: the ratio of area × time², in unit gates, for the best with more. */
  readonly withSeveralChannels?: { readonly moduli: string; readonly ratio: number };
}

/** A design is costed in cells if its area × time² in unit gates is within this factor of the best on its side. */
export const costedWithin = 1.6;

export const familiesSearched = {
  kernels: ["three", "four", "other", "binary"],
  curves: ["three", "other", "binary"],
} as const;

/** The contests have many circuits in common. */
const memo = emptyMemo(25_000);

const { score } = goals["area-time2"];

function channelsOf({ machine }: ComputedDesign): number {
  return parseModuli(machine.moduli).moduli.length;
}

export async function hold(contest: Contest): Promise<Result> {
  const { kernel, trim, lanes } = contest;
  const workload = workloadOf(contest);
  const families = contest.data === "long" ? familiesSearched.curves : familiesSearched.kernels;
  const options = { title: kernel, families, space: { trim }, lanes: lanes ? [lanes] : undefined };
  const search = inThisThread(workload, memo);
  // Only the designs that the study reports are run, further down.
  const { sets } = await explore(workload, options, (tasks) => search(tasks.filter((task) => !("measure" in task))));
  const ran = sets.filter(({ outputDigest }) => outputDigest !== undefined);
  if (new Set(ran.map(({ outputDigest }) => outputDigest)).size !== 1)
    throw new Error(`${keyOf(contest)}: the sets do not agree on the outputs`);
  const [rns, binary] = [false, true].map((isBinary) =>
    ranked(
      ran.filter(({ family }) => (family === "binary") === isBinary).flatMap(({ front }) => front),
      "area-time2",
    ),
  );

  const run = (machine: SweepMachine, engine: EngineName): MeasuredRow => {
    const row = measure(workload, { index: 0, label: machine.moduli, machine }, { engine });
    if (row.status === "ok" && row.outputDigest === ran[0].outputDigest) return row;
    throw new Error(`${keyOf(contest)}: ${JSON.stringify(machine)} ends as ${row.status}, or with other outputs`);
  };
  const champion = (machine: SweepMachine): Champion => {
    const row = run(machine, "gate");
    const { time, area, energy } = costsOf(row);
    return { machine, cycles: row.cycles, time, area, energy: energy ?? Number.NaN };
  };
  const bestInCells = (designs: readonly ComputedDesign[]): SweepMachine => {
    const costed = designs
      .filter((design) => score(design) <= costedWithin * score(designs[0]))
      .map(({ machine }) => run({ ...machine, tech: "ihp130" }, "word"))
      .map((row) => ({ ...costsOf(row), machine: row.machine }));
    return ranked(costed, "area-time2")[0].machine;
  };
  const ratioFor = (goal: GoalName): number =>
    goals[goal].score(ranked(rns, goal)[0]) / goals[goal].score(ranked(binary, goal)[0]);
  const several = channelsOf(rns[0]) > 1 ? undefined : rns.find((design) => channelsOf(design) > 1);
  return {
    ...contest,
    gates: { rns: champion(rns[0].machine), binary: champion(binary[0].machine) },
    ihp130: { rns: champion(bestInCells(rns)), binary: champion(bestInCells(binary)) },
    otherGoals: { time: ratioFor("time"), area: ratioFor("area"), "area-time": ratioFor("area-time") },
    withSeveralChannels: several && { moduli: several.machine.moduli, ratio: score(several) / score(binary[0]) },
  };
}
