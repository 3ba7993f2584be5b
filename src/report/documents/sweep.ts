import type { Comparison, Exploration, MeasuredRow, Row, SweepResult } from "../../explore/sweep/format.ts";
import { costsOf, isMeasured } from "../../explore/sweep/rows.ts";
import { stepOf } from "../../explore/sweep/steps.ts";
import { isArithmetic } from "../../machine/machine.ts";
import { leftOutText, libraryOf } from "../physical.ts";
import { energyPlot, usedPathsPlot } from "../plots/machine.ts";
import { paretoPlot } from "../plots/pareto.ts";
import { stepsTitle } from "../steps.ts";
import {
  allRows,
  bestRow,
  comparisonFacts,
  costTable,
  explorationFacts,
  frontName,
  libraryCostTable,
  machineFlags,
  reasons,
  structureTable,
  structureText,
  titleOf,
  unitsText,
  usedUnitsTable,
} from "../sweep.ts";
import type { Cell, Table } from "../table.ts";
import { type Block, type ReportDocument, when } from "./document.ts";
import { provenanceBlocks } from "./provenance.ts";
import { stepsBlocks } from "./steps.ts";

/** More machines than this would make a figure taller than a page. */
const mostDrawn = 8;

const physicalFields = ["tech", "clockNs", "timeNs", "areaUm2", "energyPj", "memoryBits"] as const;
const energyParts = ["logic", "glitches", "flipFlops", "clock"] as const;

function dataOf(result: SweepResult): Table {
  const measured = (row: Row): MeasuredRow | undefined => (isMeasured(row) ? row : undefined);
  const fields: Record<string, (row: Row) => Cell | null> = {
    label: (row) => row.label,
    moduli: (row) => row.moduli,
    status: (row) => row.status,
    ...(result.kind === "compare"
      ? { rank: (row) => measured(row)?.rank }
      : { place: (row) => (row === bestRow(result) ? "recommended" : result.rows.includes(row) ? "front" : "off") }),
    ...(allRows(result).some(({ machine }) => machine.lanes) && { lanes: (row: Row) => row.machine.lanes }),
    rangeBits: (row) => row.rangeBits,
    headroomBits: (row) => measured(row)?.headroomBits,
    slowestChannel: (row) => measured(row)?.slowestChannel,
    balance: (row) => measured(row)?.balance,
    clock: (row) => row.clock,
    cycles: (row) => row.cycles,
    time: (row) => row.time,
    area: (row) => row.area,
    usedArea: (row) => measured(row)?.usedArea,
    energy: (row) => row.energy,
    ...(libraryOf(allRows(result)) && {
      ...Object.fromEntries(physicalFields.map((field) => [field, (row: Row) => measured(row)?.physical?.[field]])),
      ...Object.fromEntries(
        energyParts.map((part) => [`${part}Pj`, (row: Row) => measured(row)?.physical?.energyParts?.[part]]),
      ),
    }),
    areaTime2: (row) => measured(row)?.areaTime2,
    converterAreaShare: (row) => measured(row)?.converterShare.area,
    converterEnergyShare: (row) => measured(row)?.converterShare.energy,
    reason: (row) => row.reason,
    clockTarget: (row) => row.machine.clock,
    encodings: (row) => row.machine.encodings?.join(" "),
    units: (row) => row.machine.units?.join(" "),
    ...(result.sweep.steps && { [`parameters.${result.sweep.steps.parameter}`]: stepOf }),
    ...Object.fromEntries(
      allRows(result)
        .flatMap((row) => Object.keys(measured(row)?.accuracy ?? {}))
        .flatMap((output) =>
          (["snrDb", "maxError"] as const).map((field) => [
            `${output}.${field}`,
            (row: Row) => measured(row)?.accuracy?.[output]?.[field],
          ]),
        ),
    ),
  };
  return {
    columns: Object.keys(fields),
    rows: allRows(result).map((row) => Object.values(fields).map((field) => field(row) ?? undefined)),
  };
}

function pareto(result: SweepResult, caption: string): Block[] {
  const plot = paretoPlot(result);
  return plot === undefined ? [] : [{ plots: [plot], caption }];
}

function hardware(rows: readonly MeasuredRow[], { sweep }: SweepResult, which = ""): Block[] {
  const computing = rows.filter(({ units }) => units.some(isArithmetic));
  return [
    ...when(computing.length > 0, () => [
      {
        plots: [usedPathsPlot(computing, sweep.delayUnit)],
        caption: `The longest path that the program uses in each channel, split by block, against the clock${which}.`,
      },
    ]),
    ...when(rows[0]?.energy, () => [
      { plots: [energyPlot(rows)], caption: `Gate toggles on the run's own operands, by channel and unit${which}.` },
    ]),
  ];
}

function inLibrary(result: SweepResult): readonly Block[] {
  const table = libraryCostTable(result);
  return when(table.rows.length > 0, () => [{ table, caption: `In the cell library. ${leftOutText}` }]);
}

function excluded(result: SweepResult): readonly Block[] {
  return when(reasons(result).length > 0, () => [{ heading: "Not ranked" }, { facts: reasons(result) }]);
}

function comparisonBlocks(result: Comparison): Block[] {
  const ranked = result.rows.filter(isMeasured).filter(({ rank }) => rank !== undefined);
  const best = ranked.toSorted((a, b) => costsOf(a).areaTime2 - costsOf(b).areaTime2).slice(0, mostDrawn);
  const drawn = ranked.filter((row) => best.includes(row));
  return [
    { facts: comparisonFacts(result) },
    ...when(result.rows.length > 0, () => [
      { heading: "Cost" },
      ...inLibrary(result),
      { table: costTable(result, result.rows), caption: `Time, area and energy. ${unitsText(result)}` },
      ...pareto(
        result,
        "Time against area. The steps join the Pareto front. The ringed machine has the least area × time², and " +
          "the dashed curve marks its equals.",
      ),
      { heading: "Range and channels" },
      { table: structureTable(result), caption: `Range, balance and conversion. ${structureText}` },
    ]),
    ...hardware(drawn, result, ranked.length > mostDrawn ? `, for the best ${mostDrawn} machines` : ""),
    ...excluded(result),
  ];
}

function explorationBlocks(result: Exploration): Block[] {
  const best = bestRow(result);
  return [
    { facts: explorationFacts(result) },
    ...when(result.rows.length > 0, () => [
      { heading: frontName(result) },
      ...pareto(
        result,
        "Time against area. Solid marks are the designs in the tables, and hollow ones the computed fronts of each " +
          "set alone. The ringed design is recommended, and the dashed curve marks its equals in area × time².",
      ),
      { table: costTable(result, result.rows), caption: `The front. ${unitsText(result)}` },
    ]),
    ...when(result.others.length > 0, () => [
      { table: costTable(result, result.others), caption: "Each family's best and fastest, where off the front." },
    ]),
    ...inLibrary(result),
    ...(best === undefined ? [] : [{ heading: "The recommended design" }, { code: machineFlags(best.machine) }]),
    ...(best !== undefined && isMeasured(best) && best.units.length > 0
      ? [
          { table: usedUnitsTable(best.units), caption: "The units that the program uses." },
          ...hardware([best], result),
        ]
      : []),
    ...excluded(result),
  ];
}

export function sweepDocument(result: SweepResult): ReportDocument {
  const provenance = provenanceBlocks(result.sweep.provenance ?? {}, libraryOf(allRows(result)) !== undefined);
  if (result.kind === "compare" && result.sweep.steps)
    return { title: stepsTitle(result), blocks: [...stepsBlocks(result), ...provenance], data: dataOf(result) };
  const blocks = result.kind === "compare" ? comparisonBlocks(result) : explorationBlocks(result);
  return { title: titleOf(result), blocks: [...blocks, ...provenance], data: dataOf(result) };
}
