import type { Comparison, Exploration, MeasuredRow, Row, SweepMachine, SweepResult } from "../explore/sweep/format.ts";
import { costsOf, isMeasured } from "../explore/sweep/rows.ts";
import { shellWord } from "../support/shell.ts";
import { counted, grouped, printable } from "../support/words.ts";
import { accuracyFacts, snrCell, worstOf } from "./accuracy.ts";
import { leftOutText, libraryOf, libraryText, physicalCostTable } from "./physical.ts";
import { type Cell, figure, type Table } from "./table.ts";
import { facts, paragraphs, reportWidth, type Style, textTable, wrapped } from "./terminal.ts";

export type Facts = [label: string, text: string][];

function percent(share: number | null): Cell {
  return share === null ? undefined : `${(100 * share).toFixed(share < 0.0995 ? 1 : 0)}%`;
}

export function withoutBlankColumns({ columns, rows }: Table): Table {
  const kept = [...columns.keys()].filter((column) => rows.some((row) => row[column] !== undefined));
  return { columns: kept.map((column) => columns[column]), rows: rows.map((row) => kept.map((column) => row[column])) };
}

/** Every row of a result. A row's number in reports is its place here, from 1. */
export function allRows(result: SweepResult): Row[] {
  return result.kind === "compare" ? result.rows : [...result.rows, ...result.others];
}

/** The row of rank 1, or the one recommended. */
export function bestRow(result: SweepResult): Row | undefined {
  if (result.kind === "compare") return result.rows.find((row) => isMeasured(row) && row.rank === 1);
  return result.recommendation === null ? undefined : result.rows[result.recommendation.row];
}

function areaTime2({ area, time, status }: Row): number | undefined {
  return area === null || time === null || status === "differs" ? undefined : area * time ** 2;
}

export function costTable(result: SweepResult, rows: readonly Row[]): Table {
  const all = allRows(result);
  const best = bestRow(result);
  const reference = (best && areaTime2(best)) || undefined;
  const cells = (row: Row): Cell[] => {
    const measured = isMeasured(row) ? row : undefined;
    const score = areaTime2(row);
    return [
      ...(result.kind === "explore" ? [all.indexOf(row) + 1] : [measured?.rank]),
      row.label,
      ...[row.machine.lanes, row.clock, row.cycles, row.time, row.area, measured?.usedArea, row.energy].map(
        (value) => value ?? undefined,
      ),
      score === undefined || reference === undefined ? undefined : `${(score / reference).toFixed(2)}×`,
      row.status === "ok" ? undefined : row.status,
    ];
  };
  const names = result.kind === "explore" ? ["#", "moduli"] : ["rank", "machine"];
  const columns = [...names, "lanes", "clock", "cycles", "time", "area", "used area", "energy", "A·T²", "status"];
  return withoutBlankColumns({ columns, rows: rows.map(cells) });
}

/** The rows that ran, in their cell library. Without one, the table is empty. */
export function libraryCostTable(result: SweepResult): Table {
  const all = allRows(result);
  const isComparison = result.kind === "compare";
  const lead = (row: Row): Cell[] => [
    isComparison && isMeasured(row) ? row.rank : all.indexOf(row) + 1,
    row.label,
    row.machine.lanes,
  ];
  return withoutBlankColumns(
    physicalCostTable(all, bestRow(result), [...(isComparison ? ["rank", "machine"] : ["#", "moduli"]), "lanes"], lead),
  );
}

export function structureTable({ rows }: Comparison): Table {
  return withoutBlankColumns({
    columns: ["machine", "range", "headroom", "slowest channel", "balance", "conv. area", "conv. energy", "SNR"],
    rows: rows.map((row) => [
      row.label,
      row.rangeBits.toFixed(1),
      ...(isMeasured(row)
        ? [
            row.headroomBits.toFixed(1),
            row.slowestChannel,
            row.balance.toFixed(2),
            percent(row.converterShare.area),
            percent(row.converterShare.energy),
            snrCell(worstOf(row.accuracy)),
          ]
        : []),
    ]),
  });
}

/** A longer name goes on over more rows, which keeps the table within a report's width. */
const longestUnitName = 48;

export function usedUnitsTable(units: MeasuredRow["units"]): Table {
  return withoutBlankColumns({
    columns: ["channel", "op", "unit", "delay", "cycles", "area", "energy"],
    rows: units.flatMap(({ channel, op, id, delay, latency, area, energy }, index) => {
      const [name, ...rest] = id.length > longestUnitName ? id.split(/(?<=:)| (?=\+)/) : [id];
      const label = channel === units[index - 1]?.channel ? "" : (channel ?? "all");
      return [[label, op, name, delay, latency, area, energy ?? undefined], ...rest.map((part) => ["", "", part])];
    }),
  });
}

export function unitsText({ sweep, kind }: SweepResult): string {
  return (
    `Clock and time are in ${sweep.delayUnit}, area in unit gates, energy in gate toggles. Used area is that of ` +
    `the units the program uses. A·T² is area × time², against ${kind === "compare" ? "rank 1" : "the recommended design"}.`
  );
}

export const structureText =
  "Range and headroom are in bits. Balance is the fastest channel's MAC delay over the slowest's. Conv. is the " +
  "converters' share of the used area and of the energy.";

/** Why each machine or set that is out of the running is so. */
export function reasons(result: SweepResult): Facts {
  return result.kind === "compare"
    ? result.rows.flatMap(({ label, reason }): Facts => (reason === undefined ? [] : [[label, reason]]))
    : result.sets.flatMap(
        ({ moduli, lanes, reason }): Facts =>
          reason === undefined ? [] : [[lanes ? `${moduli}, ${counted(lanes, "lane")}` : moduli, reason]],
      );
}

export function titleOf(result: SweepResult): string {
  const { sweep, shard, complete, kind } = result;
  const [done, noun] = kind === "compare" ? [result.rows.length, "machine"] : [result.sets.length, "moduli set"];
  const part = shard === undefined ? (complete ? "" : ", unfinished") : `, shard ${shard.index}/${shard.count}`;
  return `${sweep.program} on ${done < sweep.size ? `${done} of ` : ""}${counted(sweep.size, noun)}${part}`;
}

export function sizingFacts({ sweep: { sizing } }: SweepResult): Facts {
  return sizing === undefined ? [] : [["range", `sized ${sizing.text}`]];
}

function libraryFacts(result: SweepResult): Facts {
  const library = libraryOf(allRows(result));
  const role =
    result.kind === "compare"
      ? "by whose figures the machines are ranked"
      : "which costs the designs that a search in gates found";
  return library === undefined ? [] : [["library", `${libraryText(library)}, ${role}`]];
}

export function untunedFacts({ sweep }: SweepResult): Facts {
  const text =
    "these machines have the default units and clock, or those given. rns explore tunes each, and may name another winner";
  return sweep.untuned ? [["untuned", text]] : [];
}

export function comparisonFacts(result: Comparison): Facts {
  const ranked = result.rows.filter(isMeasured).filter(({ status }) => status === "ok");
  const winners = (score: (row: MeasuredRow) => number): string => {
    const least = Math.min(...ranked.map(score));
    const [first, ...tied] = ranked.filter((row) => score(row) === least);
    return first.label + (tied.length > 0 ? `, level with ${counted(tied.length, "other")}` : "");
  };
  if (ranked.length === 0) return [["outputs", "no machine ran the program to its end"], ...sizingFacts(result)];
  const energy: Facts = ranked[0].energy === null ? [] : [["least energy", winners((row) => costsOf(row).energy ?? 0)]];
  const agreement = ranked.length > 1 ? `the same on all ${ranked.length} machines that ran` : "from one machine only";
  return [
    ...untunedFacts(result),
    ["least A·T²", winners((row) => costsOf(row).areaTime2)],
    ["fastest", winners((row) => costsOf(row).time)],
    ["smallest", winners((row) => costsOf(row).area)],
    ...energy,
    ...libraryFacts(result),
    ["outputs", result.outputsAgree ? agreement : "NOT the same on all machines"],
    ...accuracyFacts(ranked[0].accuracy),
    ...sizingFacts(result),
  ];
}

function amount(decimal: string): string {
  return decimal.length > 13 ? figure(Number(decimal)) : grouped(BigInt(decimal));
}

/** Why nothing is recommended. */
function nothingFound({ sets }: Exploration): string {
  const designs = sets.flatMap(({ front, reason }) => (reason === undefined ? front : []));
  if (designs.length === 0) return "none: no set ran the program to its end";
  const [area, time] = (["area", "time"] as const).map((name) => Math.min(...designs.map((design) => design[name])));
  return `none is within the bounds; the least area is ${figure(area)}, and the least time ${figure(time)}`;
}

/** What the search chose without proof. */
function heuristicText({ sweep, sets }: Exploration): string {
  const parts = [
    ...(sets.some(({ family }) => family === "other")
      ? ["which sets outside the families to search, unless they were named"]
      : []),
    ...(sweep.exhaustive === false ? ["which units and options are too far behind to pipeline"] : []),
    "which multipliers and adders to pair as MACs",
    ...(sweep.goal === "energy" || sweep.tech
      ? ["that the best design is on its set's front of time and area in gates"]
      : []),
  ];
  return parts.join("; ");
}

export function frontName({ sweep }: Exploration): string {
  return `The Pareto front of time and ${sweep.goal === "energy" ? "energy" : "area"}${sweep.tech ? ` in ${sweep.tech}, with its figures in gates` : ""}`;
}

export function explorationFacts(result: Exploration): Facts {
  const { recommendation, coverage, rows } = result;
  const all = allRows(result);
  const best = recommendation && rows[recommendation.row];
  const choice =
    recommendation && best
      ? `#${recommendation.row + 1}, ${best.moduli} ${best.machine.lanes ? `with ${counted(best.machine.lanes, "lane")} ` : ""}at a clock of ${figure(best.clock ?? 0)}. ${recommendation.why}`
      : nothingFound(result);
  const confirmed: Facts[number] = [
    "confirmed",
    `${all.filter(isMeasured).length} of the ${counted(all.length, "design")} shown, each by its own run`,
  ];
  return [
    ["recommended", choice],
    ...accuracyFacts(best && isMeasured(best) ? best.accuracy : undefined),
    ...libraryFacts(result),
    ...sizingFacts(result),
    [
      "covered",
      `${amount(coverage.designs)} designs: ${grouped(coverage.computed)} with area and time computed, from ` +
        `${counted(coverage.runs, "timing run")}, and the rest proved to be no better than one of those`,
    ],
    ["heuristic", heuristicText(result)],
    ...(all.length > 0 ? [confirmed] : []),
  ];
}

/** The flags that give this machine, quoted for a POSIX shell. */
export function machineFlags({
  moduli,
  units = [],
  encodings = [],
  clock,
  timing,
  forwarding,
  lanes,
  trim,
  tech,
}: SweepMachine): string {
  return [
    `--moduli ${shellWord(moduli)}`,
    ...(lanes === undefined ? [] : [`--lanes ${lanes}`]),
    ...(trim ? ["--trim"] : []),
    ...(tech === undefined ? [] : [`--tech ${shellWord(tech)}`]),
    ...(clock === undefined ? [] : [`--clock ${shellWord(String(clock))}`]),
    ...encodings.map((choice) => `--encoding ${shellWord(choice)}`),
    ...units.map((choice) => `--unit ${shellWord(choice)}`),
    ...(timing === undefined ? [] : [`--timing ${timing}`]),
    ...(forwarding === false ? ["--no-forwarding"] : []),
  ].join(" ");
}

/** Lines that can be pasted into a shell. */
export function flagLines(machine: SweepMachine): string {
  const lines: string[] = [];
  for (const flag of machineFlags(machine).split(/ (?=--)/)) {
    const line = lines.pop();
    lines.push(
      ...(line === undefined
        ? [flag]
        : line.length + flag.length < reportWidth - 2
          ? [`${line} ${flag}`]
          : [line, flag]),
    );
  }
  return printable(lines.join(" \\\n"));
}

export function sweepReport(result: SweepResult, style: Style): string {
  const headed = (heading: string, table: Table): string | false =>
    table.rows.length > 0 && (heading && `${style.strong(heading)}\n`) + textTable(table, style);
  const excluded = reasons(result).map(([label, reason]) => wrapped(`${label}: ${reason}`, "- "));
  const key = unitsText(result) + (result.kind === "compare" ? ` ${structureText}` : "");
  const physical = headed("In the cell library", libraryCostTable(result));
  const ending = [
    excluded.join("\n"),
    result.rows.length > 0 && style.faint(wrapped(key)),
    physical && style.faint(wrapped(leftOutText)),
  ];
  const title = style.strong(wrapped(titleOf(result)));
  if (result.kind === "compare") {
    const tables = [
      physical,
      headed(physical ? "In gates" : "", costTable(result, result.rows)),
      headed("", structureTable(result)),
    ];
    return paragraphs(title, facts(comparisonFacts(result)), ...tables, ...ending);
  }
  const best = bestRow(result);
  return paragraphs(
    title,
    facts(explorationFacts(result)),
    best && `${style.strong("Its flags, which --save writes as a machine file")}\n${flagLines(best.machine)}`,
    best && isMeasured(best) && headed("The units it uses", usedUnitsTable(best.units)),
    headed(frontName(result), costTable(result, result.rows)),
    headed("Off the front: each family's best and fastest", costTable(result, result.others)),
    physical,
    ...ending,
  );
}
