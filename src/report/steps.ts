import type { Comparison, MeasuredRow, Row } from "../explore/sweep/format.ts";
import { costsOf, isMeasured } from "../explore/sweep/rows.ts";
import { comparisonsByStep, stepOf } from "../explore/sweep/steps.ts";
import { errorText, snrCell, worstOf } from "./accuracy.ts";
import { leftOutText, libraryOf } from "./physical.ts";
import {
  costTable,
  type Facts,
  libraryCostTable,
  sizingFacts,
  titleOf,
  unitsText,
  untunedFacts,
  withoutBlankColumns,
} from "./sweep.ts";
import type { Cell, Table } from "./table.ts";
import { facts, paragraphs, type Style, textTable, wrapped } from "./terminal.ts";

/** A comparison that steps a parameter: what each value gives, and what it costs. */

export function parameterOf({ sweep }: Comparison): string {
  return sweep.steps?.parameter ?? "";
}

export function rankedRows({ rows }: Comparison): MeasuredRow[] {
  return rows.filter(isMeasured).filter(({ status }) => status === "ok");
}

export function areaUnitOf({ rows }: Comparison): string {
  return libraryOf(rows) ? "µm²" : "unit gates";
}

export function stepsTitle(result: Comparison): string {
  return `${titleOf(result)}, stepping ${parameterOf(result)}`;
}

export function stepsFacts(result: Comparison): Facts {
  const agreement = result.outputsAgree ? "the same on all machines that ran" : "NOT the same on all machines";
  const outputs =
    rankedRows(result).length === 0 ? "no machine ran the program to its end" : `for each value, ${agreement}`;
  return [...untunedFacts(result), ["outputs", outputs], ...sizingFacts(result)];
}

/** For each value the smallest machine that ran, or else the first that did not. */
export function smallestByStep(result: Comparison): Row[] {
  return comparisonsByStep(result).map(
    ({ comparison }) =>
      rankedRows(comparison).toSorted((a, b) => costsOf(a).area - costsOf(b).area)[0] ?? comparison.rows[0],
  );
}

/** A row for each value. */
export function stepsTable(result: Comparison): Table {
  const rows = smallestByStep(result).map((smallest): Cell[] => {
    const value = stepOf(smallest);
    if (!isMeasured(smallest)) return [String(value), undefined, undefined, "none ran"];
    const accuracy = worstOf(smallest.accuracy);
    const best = rankedRows(result).find((row) => stepOf(row) === value && row.rank === 1);
    return [
      String(value),
      snrCell(accuracy),
      accuracy && errorText(accuracy),
      smallest.label,
      costsOf(smallest).area,
      best?.label,
    ];
  });
  const columns = [parameterOf(result), "SNR", "error", "smallest machine", "area", "least A·T²"];
  return withoutBlankColumns({ columns, rows });
}

export function stepsText(result: Comparison): string {
  const accuracy = rankedRows(result).some((row) => row.accuracy !== undefined)
    ? "SNR is in dB, and error is the largest; each is the worst of the outputs that have a reference."
    : "--reference would add each value's accuracy.";
  return `The smallest machine's area is in ${areaUnitOf(result)}. ${accuracy}`;
}

/** Each value's machines, by the figures that rank them. */
export function costTablesByStep(result: Comparison): { heading: string; table: Table; rows: readonly Row[] }[] {
  return comparisonsByStep(result).map(({ value, comparison }) => ({
    heading: `${parameterOf(result)} = ${value}`,
    ...(libraryOf(comparison.rows)
      ? { table: libraryCostTable(comparison), rows: comparison.rows.filter(isMeasured) }
      : { table: costTable(comparison, comparison.rows), rows: comparison.rows }),
  }));
}

export function costsText(result: Comparison): string {
  return libraryOf(result.rows) ? leftOutText : unitsText(result);
}

export function reasonsByStep(result: Comparison): Facts {
  return result.rows.flatMap(
    (row): Facts =>
      row.reason === undefined ? [] : [[`${row.label} at ${parameterOf(result)} = ${stepOf(row)}`, row.reason]],
  );
}

export function stepsReport(result: Comparison, style: Style): string {
  const hasRows = result.rows.length > 0;
  return paragraphs(
    style.strong(wrapped(stepsTitle(result))),
    hasRows && textTable(stepsTable(result), style),
    facts(stepsFacts(result)),
    ...costTablesByStep(result).map(
      ({ heading, table }) => `${style.strong(wrapped(heading))}\n${textTable(table, style)}`,
    ),
    reasonsByStep(result)
      .map(([label, reason]) => wrapped(`${label}: ${reason}`, "- "))
      .join("\n"),
    hasRows && style.faint(wrapped(`${stepsText(result)} ${costsText(result)}`)),
  );
}
