import { InputError } from "../../support/errors.ts";
import { SPREADSHEET_ERROR } from "./numbers.ts";

/** A comment after a number. A percent sign needs a blank before it and words after it, as `50 %` is no comment. */
const TRAILING_COMMENT = /(?<=[\d.,;])(?:[ \t]{0,80}(?:#|\/\/)|[ \t]{1,80}%(?=[ %]*[^\s,;|%]))/;

/** Steps through the lines of a text that hold something, leaving out comments and Markdown's code fences. */
export class LineReader {
  /** The current line, without its comment but with its blanks. A quoted cell may carry it over several lines. */
  text = "";
  /** Counted from 1. */
  number = 0;
  /** Where the current line starts in the source. */
  offset = 0;
  /** The last whole-line comment between the previous line and this one, without its marker. */
  comment: string | undefined;
  /** Whether a blank line lies between the previous line and this one. */
  afterBlank = false;
  private readonly name: string;
  private readonly source: string;
  private next = 0;
  private linesRead = 0;
  /** Whether the last line taken has a character that could open a comment or a quoted cell. */
  private special = false;

  constructor(name: string, source: string) {
    this.name = name;
    this.source = source;
  }

  advance(): boolean {
    this.comment = undefined;
    this.afterBlank = false;
    while (this.next < this.source.length) {
      this.offset = this.next;
      this.text = this.take();
      this.number = this.linesRead;
      const content = this.text.trimStart();
      if (content === "") this.afterBlank = true;
      else if (!this.special) return true;
      else if (/^(?:#|%|\/\/|```)/.test(content) && !SPREADSHEET_ERROR.test(content.trimEnd())) {
        this.comment = content.replace(/^(?:[#%/]+ *|`.*)/, "");
      } else {
        this.dropComment();
        this.closeQuotes();
        return true;
      }
    }
    return false;
  }

  private take(): string {
    const { source, next: start } = this;
    let end = start;
    let special = false;
    for (; end < source.length; end++) {
      const code = source.charCodeAt(end);
      if (code > 47 && code !== 96) continue;
      if (code === 10 || code === 13) break;
      if (code === 34 || code === 35 || code === 37 || code === 47 || code === 96) special = true; // " # % / `
    }
    this.special = special;
    this.next = end + (source.charCodeAt(end) === 13 && source.charCodeAt(end + 1) === 10 ? 2 : 1);
    this.linesRead++;
    return source.slice(start, end);
  }

  private dropComment(): void {
    const start = this.text.search(TRAILING_COMMENT);
    if (start < 0) return;
    const [kept, comment] = [this.text.slice(0, start), this.text.slice(start).trim()];
    // Straight after a delimiter, # begins a cell such as "#3".
    const isCell = /^(?:[,;]|.\t)#\S/.test(this.text.slice(start - 1, start + 3)) || SPREADSHEET_ERROR.test(comment);
    if (!isCell && !hasOddQuotes(kept)) this.text = kept;
  }

  private closeQuotes(): void {
    if (!hasOddQuotes(this.text) || !/(?:^|[,;\t|])"(?!")/.test(this.text)) return;
    while (this.next < this.source.length) {
      const line = this.take();
      if (!hasOddQuotes(line)) continue;
      this.text = this.source.slice(this.offset, this.next).replace(/\r?\n$|\r$/, "");
      return;
    }
    throw new InputError(`${this.name}:${this.number}: a quote opens here and never closes`);
  }
}

export function hasOddQuotes(text: string): boolean {
  let odd = false;
  for (let index = text.indexOf('"'); index >= 0; index = text.indexOf('"', index + 1)) odd = !odd;
  return odd;
}
