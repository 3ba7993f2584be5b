import { InputError } from "../../support/errors.ts";
import { grouped, quoted } from "../../support/words.ts";
import { MAX_ROW_LENGTH } from "../limits.ts";
import { CellSplitter, type Delimiter, detectDelimiter } from "./cells.ts";
import { hasOddQuotes, LineReader } from "./lines.ts";
import { isLabel, parseNumber } from "./numbers.ts";

export interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
}

/** What the start of a text shows about the table in it. */
export interface Layout {
  readonly splitter: CellSplitter;
  /** The titles and headers. */
  readonly preamble: readonly Row[];
  /** The first rows of data; at least one. */
  readonly body: readonly Row[];
  /** The rows of the preamble, or else the comment above the data, that have a cell for each column. */
  readonly headers: readonly (readonly string[])[];
  /** Whether the data is one row and no more. */
  readonly singleRow: boolean;
  /** Whether the rows could be one column with decimal commas as well as two columns. */
  readonly commaInDoubt: boolean;
}

const SAMPLE_LINES = 1000;
const SAMPLE_CHARACTERS = 4 * MAX_ROW_LENGTH;

const isNumber = (cell: string): boolean => parseNumber(cell) !== undefined;

/** The number of cells up to the last that holds something. */
export function usedWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** `inline` text is a list from the command line, and has nothing above its numbers. */
export function findLayout(name: string, text: string, inline: boolean): Layout {
  const lines: { line: number; text: string; comment: string | undefined }[] = [];
  const reader = new LineReader(name, text);
  let [more, characters] = [reader.advance(), 0];
  // Excel reads a first line such as sep=; as the delimiter.
  const declared = more ? (/^"?sep=([\t;|,])"?[\s;|,]*$/i.exec(reader.text)?.[1] as Delimiter | undefined) : undefined;
  if (declared) more = reader.advance();
  for (; more && lines.length < SAMPLE_LINES && characters < SAMPLE_CHARACTERS; more = reader.advance()) {
    lines.push({ line: reader.number, text: shortened(reader.text), comment: reader.comment });
    characters += Math.min(reader.text.length, MAX_ROW_LENGTH);
  }

  const arrange = (delimiter: Delimiter): Layout => {
    const splitter = new CellSplitter(delimiter);
    const rows = lines
      .map((line) => ({ ...line, cells: splitter.split(line.text) }))
      .filter((row) => usedWidth(row.cells));
    const start = inline ? 0 : firstDataRow(rows);
    if (start < 0 || rows.length === 0) throw noNumbers(name, rows, more);
    const [preamble, body] = [rows.slice(0, start), rows.slice(start)];
    const { cells, comment } = body[0];
    const fits = (row: readonly string[]): boolean => row.length >= usedWidth(cells) && usedWidth(row) <= cells.length;
    const above = preamble.length > 0 ? preamble.map((row) => row.cells) : comment ? [splitter.split(comment)] : [];
    // A title in a spreadsheet is padded with empty cells, so the fullest row is the one that names the columns.
    const filled = (row: readonly string[]): number => row.filter(isLabel).length;
    const headers = above.filter(fits).sort((a, b) => filled(b) - filled(a));
    const commaInDoubt =
      delimiter === "," &&
      declared === undefined &&
      body.every((row) => /^[+\u2212-]?\d+(?:,\d+)?(?:e[+-]?\d+)?$/i.test(row.text.trim())) &&
      !headers.some((row) => row.length > 1);
    return { splitter, preamble, body, headers, singleRow: body.length === 1 && !more, commaInDoubt };
  };

  const layout = arrange(declared ?? detectDelimiter(lines.map((line) => line.text)));
  // Nobody writes the integers -0 and 05, so -0,5 and 0,05 settle that the comma is a decimal mark.
  const settled = (row: Row): boolean => /^\s*(?:[\u2212-]0,|\+?0,0\d)/.test(row.text);
  return layout.commaInDoubt && layout.body.some(settled) ? arrange(";") : layout;
}

/** The start of a very long line, cut outside quotes. */
function shortened(line: string): string {
  if (line.length <= MAX_ROW_LENGTH) return line;
  const start = line.slice(0, MAX_ROW_LENGTH);
  return hasOddQuotes(start) ? start.slice(0, start.lastIndexOf('"')) : start;
}

/**
 * Finds where titles and headers end, or -1. A row that might be damaged data counts as data, so that it draws an
 * error and is not dropped.
 */
function firstDataRow(rows: readonly Row[]): number {
  // The last rows with numbers show how wide the table is and which of its columns are numeric.
  const last = rows.filter((row) => row.cells.some(isNumber)).slice(-9);
  const alike = (row: Row): Row[] => last.filter((other) => other.cells.length === row.cells.length);
  const typical = last.map(alike).reduce((best, group) => (group.length >= best.length ? group : best), []);
  const width = typical[0]?.cells.length ?? 0;
  const numeric = [...(typical[0]?.cells.keys() ?? [])].filter(
    (column) => 2 * typical.filter((row) => isNumber(row.cells[column])).length >= typical.length,
  );

  let start = rows.findIndex(({ cells }, index) => {
    // In a row of units a dash is "none"; on its own it is a missing value.
    const isHeading = (cell: string): boolean => cell === "" || isLabel(cell) || (cell === "-" && cells.length > 1);
    if (cells.every(isHeading) || isPandasHeader(cells, rows[index + 1])) return false;
    if (!cells.some(isLabel)) return true;
    // Over a single column, "29 taps" is a title.
    return width > 1 && numeric.every((column) => column < cells.length && !isLabel(cells[column]));
  });
  const isMixed = ({ cells }: Row): boolean => cells.length === width && cells.some(isNumber) && cells.some(isLabel);
  const isHeader = ({ cells }: Row): boolean => cells.length === width && cells.every(isLabel);
  while (start > 0 && isMixed(rows[start - 1])) {
    if (isLabel(rows[start - 1].cells[0]) && !(start > 1 && isHeader(rows[start - 2]))) break;
    start--;
  }
  // Under the header of a single column, "about 5" is a damaged value and not a second title.
  const isAnnotated = ({ cells }: Row): boolean => cells.length === 2 && isNumber(cells[1]) && !/[:=]$/.test(cells[0]);
  return width === 1 && start > 1 && isHeader(rows[start - 2]) && isAnnotated(rows[start - 1]) ? start - 1 : start;
}

/** A data frame without column names is saved under the header `,0,1,2`, and its rows are numbered from 0. */
function isPandasHeader(cells: readonly string[], next: Row | undefined): boolean {
  return next?.cells[0] === "0" && cells.every((cell, column) => cell === (column === 0 ? "" : String(column - 1)));
}

function noNumbers(name: string, rows: readonly Row[], more: boolean): InputError {
  if (rows.length === 0) return new InputError(`${name} has no numbers`);
  const extent = more ? ` in its first ${grouped(rows.at(-1)?.line ?? 0)} lines` : "";
  return new InputError(`${name} has no numbers${extent}; line ${rows[0].line} is ${quoted(rows[0].text.trim())}`);
}
