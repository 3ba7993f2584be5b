import Papa from "papaparse";
import { MAX_ROW_LENGTH } from "../limits.ts";

/** A blank stands for any run of white space. */
export type Delimiter = "\t" | ";" | "|" | "," | " ";

/** In order of precedence: beside any of the others, a comma is a decimal mark. */
const DELIMITERS: readonly Delimiter[] = ["\t", ";", "|", ","];

/** The delimiter that most of the lines with numbers use. Titles and headers count only if all lines have letters. */
export function detectDelimiter(lines: readonly string[]): Delimiter {
  const bare = lines
    .filter((line) => /\d/.test(line))
    .map((line) => line.replace(/"[^"]*"/g, (cell) => (/\p{L}/u.test(cell) ? "text" : "0")))
    // Tabs that indent a line or pad another delimiter separate nothing.
    .map((line) => line.trim().replace(/([,;|])\t+(?=[^\t])/g, "$1"));
  const numeric = bare.filter((line) => !/[a-df-z]/i.test(line));
  const voters = numeric.length > 0 ? numeric : bare.slice(bare.length >> 1);
  const votes = DELIMITERS.map((delimiter) => voters.filter((line) => line.includes(delimiter)).length);
  const most = Math.max(...votes);
  return most === 0 ? " " : DELIMITERS[votes.indexOf(most)];
}

/** Splits lines into trimmed cells. */
export class CellSplitter {
  readonly delimiter: Delimiter;
  private readonly parser: Papa.Parser;

  constructor(delimiter: Delimiter) {
    this.delimiter = delimiter;
    this.parser = new Papa.Parser({ delimiter, newline: "\n" });
  }

  split(line: string): string[] {
    const { delimiter } = this;
    if (!line.includes('"')) {
      if (delimiter === " ") return line.trim().split(/\s+/);
      return line.split(delimiter).map((cell) => cell.trim());
    }
    const text = delimiter === " " ? line.trim().replace(/\s+/g, " ") : line.replace(/[\r\n]+/g, " ");
    const { data, errors }: Papa.ParseResult<string[]> = this.parser.parse(text, 0, false);
    // With its quotes out of order the line is left as one cell, which no reader takes for a number.
    if (errors.length > 0) return [text.trim()];
    // A blank between the delimiter and the quote hides the quote from the parser.
    return data[0].map((cell) => cell.trim().replace(/^"([^"]*)"$/, "$1"));
  }

  /** Visits the cells of a line of any length, holding few at a time. Empty cells at its end are left out. */
  forEach(line: string, visit: (cell: string) => void): void {
    // A comma inside a quoted number is no place to cut.
    const boundary = this.delimiter === " " ? /\s+/g : new RegExp(`[${this.delimiter}](?!\\d+")`, "g");
    let gap = false;
    for (let start = 0; start < line.length; ) {
      boundary.lastIndex = start + MAX_ROW_LENGTH;
      const cut = boundary.exec(line);
      for (const cell of this.split(line.slice(start, cut?.index))) {
        if (cell === "") gap = true;
        else {
          if (gap) visit("");
          visit(cell);
        }
      }
      start = cut ? boundary.lastIndex : line.length;
    }
  }
}
