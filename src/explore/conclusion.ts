import { total } from "../math/integers.ts";
import { counted, grouped, listed } from "../support/words.ts";
import { paretoFront } from "./search/pareto.ts";
import { agreedDigest, disagreement } from "./sweep/agreement.ts";
import type { ComputedDesign, Exploration, Row, SearchedSet, Shard, Sweep } from "./sweep/format.ts";
import { type Figures, goalOf, goals, ranked } from "./sweep/goals.ts";
import { type Entry, unmeasured } from "./sweep/measure.ts";
import { costsOf, isMeasured } from "./sweep/rows.ts";

/** A design with the figures by which it is judged: those that the search computed, or those of its run. */
export interface Finalist extends Figures {
  readonly design: ComputedDesign;
  readonly set: SearchedSet;
}

/** The search computes only time and area in gates. To go by anything else, every design on a set's front is run. */
function isJudgedByRuns(sweep: Sweep): boolean {
  return sweep.goal === "energy" || sweep.tech !== undefined;
}

function runOf({ machine }: ComputedDesign, runs: readonly Row[]): Row | undefined {
  const key = JSON.stringify(machine);
  return runs.find((run) => run.moduli === machine.moduli && JSON.stringify(run.machine) === key);
}

/** The designs within the bounds. Given `runs`, and if the sweep goes by them, only those that were run. */
function contenders(sweep: Sweep, sets: readonly SearchedSet[], runs?: readonly Row[]): Finalist[] {
  const { maxArea = Number.POSITIVE_INFINITY, maxTime = Number.POSITIVE_INFINITY } = sweep;
  return sets.flatMap((set) =>
    set.front.flatMap((design): Finalist[] => {
      if (design.area > maxArea || design.time > maxTime) return [];
      if (runs === undefined || !isJudgedByRuns(sweep)) return [{ design, set, area: design.area, time: design.time }];
      const run = runOf(design, runs);
      if (run === undefined || !isMeasured(run)) return [];
      const { area, time, energy } = costsOf(run);
      return [{ design, set, area, time, energy }];
    }),
  );
}

interface Shortlist {
  readonly front: Finalist[];
  readonly others: Finalist[];
}

/** The designs to report: their joint front, and for each family and number of lanes the best and the fastest that are off it. */
function shortlist(sweep: Sweep, designs: readonly Finalist[]): Shortlist {
  const goal = goalOf(sweep);
  const cost = ({ area, energy }: Finalist): number => (goal === "energy" ? (energy ?? area) : area);
  const front = paretoFront(
    designs.map((one) => ({ one, time: one.time, cost: cost(one) })),
    "time",
    "cost",
  ).map(({ one }) => one);
  const groupOf = ({ set }: Finalist): string => `${set.family} ${set.lanes}`;
  const champions = [...new Set(designs.map(groupOf))].flatMap((group) => {
    const members = designs.filter((one) => groupOf(one) === group);
    return [ranked(members, goal)[0], ranked(members, "time")[0]];
  });
  return { front, others: [...new Set(champions)].filter((design) => !front.includes(design)) };
}

export function entryOf({ set, design: { machine } }: Finalist): Entry {
  return { index: set.index, label: set.moduli, machine };
}

/** The run that confirms a design. A run that contradicts the search is a bug, and must not pass for a result. */
function rowFor(finalist: Finalist, runs: readonly Row[]): Row {
  const { design, set } = finalist;
  const run = runOf(design, runs);
  if (run === undefined) return unmeasured(entryOf(finalist), "unconfirmed", "it has not been run", design);
  const { cycles, clock, area } = design;
  const isSame = run.cycles === cycles && run.clock === clock && run.area === area;
  if (isSame && isMeasured(run) && run.outputDigest === set.outputDigest) return run;
  throw new RangeError(`a run of ${JSON.stringify(design.machine)} did not give the figures that the search computed`);
}

function against(value: number, other: number, less: string, more: string): string {
  const percent = 100 * Math.abs(value / other - 1);
  return `${percent.toFixed(percent < 9.95 ? 1 : 0)}% ${value <= other ? less : more}`;
}

function reasonFor(best: Finalist, all: readonly Finalist[], sweep: Sweep): string {
  const { maxArea, maxTime } = sweep;
  const goal = goalOf(sweep);
  const bounds = [
    ...(maxArea === undefined ? [] : [`an area of ${grouped(maxArea)}`]),
    ...(maxTime === undefined ? [] : [`a time of ${grouped(maxTime)}`]),
  ];
  const claim = `It has the least ${goals[goal].label}${sweep.tech === undefined ? "" : ` in ${sweep.tech}`}${bounds.length > 0 ? ` within ${bounds.join(" and ")}` : ""}`;
  const isBinary = ({ set }: Finalist): boolean => set.family === "binary";
  const [rival] = ranked(
    all.filter((design) => isBinary(design) !== isBinary(best)),
    goal,
  );
  const kind = isBinary(best) ? "RNS" : "binary";
  if (rival === undefined) return `${claim}, and the search has no ${kind} design to set against it.`;
  const compared = (goal === "energy" ? (["energy", "time", "area"] as const) : (["time", "area"] as const)).map(
    (figure) => `${against(best[figure] ?? 0, rival[figure] ?? 0, "less", "more")} ${figure}`,
  );
  const lanes = rival.set.lanes === best.set.lanes ? "" : ` with ${counted(rival.set.lanes ?? 0, "lane")}`;
  return `${claim}: it takes ${listed(compared)} than the best ${kind} design, on ${rival.set.moduli}${lanes}.`;
}

/** The sets that ran the program and agree on its outputs. */
function agreeing(sets: readonly SearchedSet[]): SearchedSet[] {
  const agreed = agreedDigest(sets);
  return sets.filter(({ outputDigest }) => outputDigest !== undefined && outputDigest === agreed);
}

/** Sets that a shard outvotes may be the majority of the whole, so a shard reports their designs too. */
function finalists(sweep: Sweep, sets: readonly SearchedSet[], runs?: readonly Row[], shard?: Shard): Shortlist {
  const running = agreeing(sets);
  const { front, others } = shortlist(sweep, contenders(sweep, running, runs));
  if (shard === undefined || running.length === 0) return { front, others };
  const minority = sets.filter((set) => !running.includes(set));
  const outvoted = finalists(sweep, minority, runs, shard);
  return { front, others: [...others, ...outvoted.front, ...outvoted.others] };
}

export function designsToRun(sweep: Sweep, sets: readonly SearchedSet[], shard?: Shard): Finalist[] {
  if (isJudgedByRuns(sweep)) return contenders(sweep, shard === undefined ? agreeing(sets) : sets);
  const { front, others } = finalists(sweep, sets, undefined, shard);
  return [...front, ...others];
}

/** Draws the conclusions from searched sets and confirming runs, whether these come from one process or from shards. */
export function concludeExploration(
  sweep: Sweep,
  searched: readonly SearchedSet[],
  runs: readonly Row[],
  shard?: Shard,
): Exploration {
  const ordered = searched.toSorted((a, b) => a.index - b.index);
  const running = agreeing(ordered);
  const sets = ordered.map((set): SearchedSet => {
    if (set.outputDigest === undefined) return set;
    const { reason: _reason, ...figures } = set;
    return running.includes(set) ? figures : { ...figures, reason: disagreement(running[0].moduli) };
  });
  const lists = finalists(sweep, ordered, runs, shard);
  const best = ranked(lists.front, goalOf(sweep)).at(0);
  const [rows, others] = [lists.front, lists.others].map((designs) => designs.map((design) => rowFor(design, runs)));
  const designs = running.reduce((sum, set) => sum + BigInt(set.designs), 0n);
  const computed = total(running.map((set) => set.computed));
  return {
    schema: 1,
    kind: "explore",
    sweep,
    shard,
    complete: sets.length === sweep.size && [...rows, ...others].every(isMeasured),
    coverage: {
      designs: String(designs),
      computed,
      excluded: String(designs - BigInt(computed)),
      runs: total(running.map((set) => set.runs)),
    },
    recommendation:
      best === undefined
        ? null
        : { row: lists.front.indexOf(best), why: reasonFor(best, [...lists.front, ...lists.others], sweep) },
    rows,
    others,
    sets,
  };
}
