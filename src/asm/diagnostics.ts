import { RnsError } from "../support/errors.ts";
import { printable } from "../support/words.ts";

/** One mistake in a source file, as data that a terminal or an editor can show. */
export interface Diagnostic {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  /** The span is `text.slice(column - 1, endColumn - 1)`. */
  readonly column: number;
  readonly endColumn: number;
  /** The whole line, as it is in the file. */
  readonly text: string;
  readonly message: string;
  readonly help: string | undefined;
  /** How the assembler came to the line: what it expanded to, and the calls that led there. */
  readonly notes: readonly string[];
}

export class AssemblyError extends RnsError {
  /** In source order, and never empty. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the assembler stopped looking because it had found so many. */
  readonly truncated: boolean;

  constructor(diagnostics: readonly Diagnostic[], truncated = false) {
    const [{ file, line, column, message, help }] = diagnostics;
    const others = diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more)` : "";
    super(printable(`${file}:${line}:${column}: ${message}${others}`), help);
    this.diagnostics = diagnostics;
    this.truncated = truncated;
  }
}

/** Colouring functions for the parts of a diagnostic. A part without one is left plain. */
export type Paint = Partial<Record<"error" | "message" | "gutter" | "note" | "help", (text: string) => string>>;

const excerptColumns = 90;
const tabStop = 4;
const zeroWidth = /[\p{Mn}\p{Me}\p{Cf}]/u;
const doubleWidth =
  /[\p{Emoji_Presentation}\p{Ideographic}\u1100-\u115f\u2e80-\u303e\u3041-\u33ff\uac00-\ud7a3\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6]/u;

export function renderDiagnostic(diagnostic: Diagnostic, paint: Paint = {}): string {
  const { file, line, column, message, help, notes } = diagnostic;
  const painted = (part: keyof Paint, text: string): string => paint[part]?.(text) ?? text;
  const oneLine = (text: string): string => printable(text).replaceAll("\n", " ");
  const margin = " ".repeat(String(line).length);
  const { shown, indent, carets } = excerpt(diagnostic);
  return [
    `${painted("error", "error:")} ${painted("message", oneLine(message))}`,
    `${margin}${painted("gutter", "-->")} ${oneLine(file)}:${line}:${column}`,
    `${painted("gutter", `${line} |`)} ${shown}`,
    `${margin} ${painted("gutter", "|")} ${" ".repeat(indent)}${painted("error", "^".repeat(carets))}`,
    ...notes.map((note) => `${painted("note", "note:")} ${oneLine(note)}`),
    ...(help === undefined ? [] : [`${painted("help", "help:")} ${oneLine(help)}`]),
  ].join("\n");
}

/** The line as a terminal shows it, cut around the span if it is long, and where the carets go. */
function excerpt({ text, column, endColumn }: Diagnostic): { shown: string; indent: number; carets: number } {
  const cells: { glyph: string; index: number; left: number; right: number }[] = [];
  let [index, width] = [0, 0];
  for (const character of printable(text.trimEnd())) {
    const glyph = character === "\t" ? " ".repeat(tabStop - (width % tabStop)) : character;
    const columns = character === "\t" ? glyph.length : zeroWidth.test(glyph) ? 0 : doubleWidth.test(glyph) ? 2 : 1;
    cells.push({ glyph, index, left: width, right: width + columns });
    index += character.length;
    width += columns;
  }
  const leftOf = (at: number): number => cells.find((cell) => cell.index >= at - 1)?.left ?? width;
  const [start, end] = [leftOf(column), leftOf(endColumn)];
  const from = end <= excerptColumns ? 0 : Math.max(0, Math.min(start - excerptColumns / 3, width - excerptColumns));
  const kept = cells.filter(({ left, right }) => left >= from && right <= from + excerptColumns);
  const [left, right] = [kept[0]?.left ?? 0, kept.at(-1)?.right ?? 0];
  const [before, after] = [left > 0 ? "..." : "", right < width ? "..." : ""];
  return {
    shown: before + kept.map(({ glyph }) => glyph).join("") + after,
    indent: before.length + start - left,
    carets: Math.max(1, Math.min(end, right) - start),
  };
}
