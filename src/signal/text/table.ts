import { InputError } from "../../support/errors.ts";
import { counted, quoted } from "../../support/words.ts";
import { checkLimit, MAX_ROW_LENGTH } from "../limits.ts";
import type { Collector } from "./collector.ts";
import { ALL_COLUMNS, chooseColumn, columnsNamed } from "./columns.ts";
import { findLayout, type Layout, usedWidth } from "./layout.ts";
import { LineReader } from "./lines.ts";
import { isPlainNumber, splitNumberIn } from "./numbers.ts";

/** Reads a row, a column, or the chosen column of a table. */
export function readTable(text: string, wanted: string | undefined, numbers: Collector): void {
  const layout = findLayout(numbers.name, text, numbers.inline);
  const column = pickColumn(layout, wanted, numbers);
  const lines = new LineReader(numbers.name, text);
  while (lines.number < layout.body[0].line) lines.advance();
  if (column === ALL_COLUMNS) readRows(lines, layout, numbers);
  else readColumn(lines, layout, column, numbers);
  numbers.checkMarks(layout.splitter.delimiter === ";");

  const { preamble, headers } = layout;
  const headerWasAskedFor = preamble.length === 1 && wanted !== undefined && columnsNamed(wanted, headers).length > 0;
  if (!headerWasAskedFor) numbers.noteHeadings(preamble);
}

/** The columns that hold something in the first rows. */
function filledColumns({ body }: Layout): number[] {
  const filled = new Set<number>();
  for (const { cells } of body) {
    for (const [column, cell] of cells.entries()) if (cell !== "") filled.add(column);
  }
  return [...filled];
}

function pickColumn(layout: Layout, wanted: string | undefined, numbers: Collector): number | "all" {
  const { body, headers, singleRow, commaInDoubt, splitter } = layout;
  const named = wanted !== undefined && columnsNamed(wanted, headers).length > 0;
  const filled = filledColumns(layout);
  const width = Math.max(usedWidth(headers[0] ?? []), ...body.map((row) => usedWidth(row.cells)));
  if (filled.length === 1 && !named) {
    if (wanted !== undefined && !/^(?:0|all)$/.test(wanted) && layout.preamble.length > 0) {
      numbers.notes.push(`${numbers.name}: has only one column, so --column ${quoted(wanted)} does not apply to it`);
    }
    return filled[0];
  }
  // A title may have as many words as the row below it has numbers, so only a delimited header makes that a table.
  const headed = splitter.delimiter !== " " && layout.preamble.length > 0 && usedWidth(headers[0] ?? []) > 1;
  if (singleRow && !named && !headed) return ALL_COLUMNS;
  const sample = body.find((row) => row.cells.length > 1) ?? body[0];
  const doubt = commaInDoubt
    ? `if ${quoted(sample.text.trim())} is one number, put the line sep=; at the top or use decimal points`
    : undefined;
  const place = numbers.at(sample.line);
  const column = chooseColumn({ place, width, headers, doubt }, wanted, numbers.notes);
  if (doubt) numbers.notes.push(`${place}: read as two columns; ${doubt}`);
  return column;
}

/** Reads every number from the current line to the end. */
function readRows(lines: LineReader, { splitter }: Layout, numbers: Collector): void {
  let [width, uneven] = [0, false];
  do {
    const [line, before] = [lines.number, numbers.count];
    const split = splitter.delimiter === "," ? splitNumberIn(lines.text) : undefined;
    if (split !== undefined) throw numbers.oneOrTwo(split, line);
    splitter.forEach(lines.text, (cell) => numbers.add(cell, line));
    const count = numbers.count - before;
    width ||= count;
    if (count === 0 || count === width || uneven) continue;
    uneven = true;
    numbers.notes.push(`${numbers.at(line)}: this row has ${counted(count, "value")}, and the first has ${width}`);
  } while (lines.advance());
  if (!uneven) numbers.noteShape(width);
}

/** Reads from the current line to the end. */
function readColumn(lines: LineReader, layout: Layout, column: number, numbers: Collector): void {
  const [first] = layout.body;
  const narrowest = usedWidth(first.cells);
  const widest = Math.max(first.cells.length, layout.headers[0]?.length ?? 0);
  const hasHeader = layout.headers.includes(layout.preamble.at(-1)?.cells ?? []);
  // An empty cell is an error, and an empty row worth a note, only once another number has followed it.
  let emptyCell: number | undefined;
  let [afterEmptyRow, firstGap, gaps] = [false, 0, 0];
  do {
    const line = lines.number;
    afterEmptyRow ||= lines.afterBlank;
    let cell = lines.text;
    if (cell.length > MAX_ROW_LENGTH) {
      checkLimit(numbers.at(line), cell.length, MAX_ROW_LENGTH, "characters", "use --column all, or one sample a line");
    }
    if (column > 0 || narrowest > 1 || !isPlainNumber(cell)) {
      const cells = layout.splitter.split(lines.text);
      const used = usedWidth(cells);
      // A lone pair of quotes is how pandas writes a missing value, so that is a cell and not an empty row.
      if (used === 0 && cells.length > 1) {
        afterEmptyRow = true;
        continue;
      }
      cell = cells[column] ?? "";
      if (used > widest || cells.length < narrowest) {
        throw new InputError(
          `${numbers.at(line)}: ${quoted(lines.text.trim())} has ${counted(cells.length, "cell")}, ` +
            `but line ${first.line} has ${first.cells.length}`,
          "give every row the same columns, or use --column all to read a list that runs over several lines",
        );
      }
      if (cells[0] !== cell && /^(?:grand )?(?:totals?|sum|mean|average):?$/i.test(cells[0])) {
        throw new InputError(
          `${numbers.at(line)}: the row ${quoted(lines.text.trim())} looks like a summary, not a sample`,
          "remove it, or put # before it",
        );
      }
    }
    if (cell === "") {
      emptyCell ??= line;
      continue;
    }
    if (emptyCell !== undefined) {
      throw new InputError(
        `${numbers.at(emptyCell)}: the cell in column ${column} is empty, and numbers follow it`,
        "fill it in, with 0 if that is meant, or remove the row",
      );
    }
    if (afterEmptyRow && (numbers.count > 0 || hasHeader) && gaps++ === 0) firstGap = line;
    afterEmptyRow = false;
    numbers.add(cell, line);
  } while (lines.advance());

  if (numbers.count === 0) throw new InputError(`${numbers.at(first.line)}: column ${column} is empty`);
  if (emptyCell !== undefined) {
    numbers.notes.push(`${numbers.at(emptyCell)}: column ${column} is empty from here on, and ends before the table`);
  }
  if (gaps > 0) {
    const others = gaps > 1 ? ` and in ${counted(gaps - 1, "later place")}` : "";
    numbers.notes.push(`${numbers.at(firstGap)}: skipped empty rows above this line${others}`);
  }
}
