import { InputError } from "../../support/errors.ts";
import { closest, counted, listed, quoted } from "../../support/words.ts";

/** The value of `--column` that takes every number of a table, row by row. */
export const ALL_COLUMNS = "all";

export interface Columns {
  /** The place of the first row, for messages. */
  readonly place: string;
  readonly width: number;
  /** The rows above the numbers that have a cell for each column, such as names and then units. */
  readonly headers: readonly (readonly string[])[];
  /** Said first when no column is chosen. */
  readonly doubt?: string;
}

/** The columns whose header is `name`; letter case matters only if it tells them apart. */
export function columnsNamed(name: string, headers: Columns["headers"]): number[] {
  const matching = (fold: (text: string) => string): number[] => {
    const wanted = fold(name.trim().normalize());
    const found = headers.flatMap((row) => row.flatMap((cell, at) => (fold(cell.normalize()) === wanted ? [at] : [])));
    return [...new Set(found)];
  };
  const exact = matching((text) => text);
  return exact.length > 0 ? exact : matching((text) => text.toLowerCase().replace(/\s+/g, " "));
}

/** Resolves `--column` in a table of several columns. */
export function chooseColumn(columns: Columns, wanted: string | undefined, notes: string[]): number | "all" {
  const { place, width, headers, doubt } = columns;
  const names = (headers[0] ?? []).filter((name) => name !== "");
  const shown = names.length > 8 ? [...names.slice(0, 8).map(quoted), "more"] : names.map(quoted);
  const choice = `${names.length > 0 ? "a name or " : ""}an index from 0 to ${width - 1}`;
  const has = `${counted(width, "column")}${names.length > 0 ? ` (${listed(shown)})` : ""}`;
  if (wanted === undefined) {
    throw new InputError(
      `${place}: the table has ${has} and none is chosen`,
      `${doubt ? `${doubt}; otherwise ` : ""}give --column ${choice}, or --column all to read it row by row`,
    );
  }
  const named = columnsNamed(wanted, headers);
  if (/^\d+$/.test(wanted) && Number(wanted) < width) {
    if (named.some((column) => column !== Number(wanted))) {
      notes.push(`${place}: --column ${wanted} is an index; the column headed ${wanted} is --column ${named[0]}`);
    }
    return Number(wanted);
  }
  if (named.length === 1) return named[0];
  if (named.length > 1) {
    throw new InputError(
      `${place}: columns ${listed(named.slice(0, 8))} are ${named.length > 2 ? "all" : "both"} headed ${quoted(wanted)}`,
      `give --column an index, such as ${named[0]}`,
    );
  }
  if (wanted === ALL_COLUMNS) return ALL_COLUMNS;
  const near = closest(wanted, names);
  throw new InputError(
    `${place}: there is no column ${quoted(wanted)}; the table has ${has}`,
    near === undefined ? `give --column ${choice}` : `did you mean --column ${quoted(near)}?`,
  );
}
