import TextTable from "cli-table3";
import { printable } from "../support/words.ts";
import { cellText, isNumeric, type Table } from "./table.ts";

/** Emphasis on a terminal. Elsewhere these leave the text as it is. */
export interface Style {
  strong(text: string): string;
  faint(text: string): string;
}

export const plainStyle: Style = { strong: (text) => text, faint: (text) => text };

export const reportWidth = 100;

const borders = ["top", "bottom", "left", "right", "mid"].flatMap((side) => [
  side,
  `${side}-mid`,
  `${side}-left`,
  `${side}-right`,
]);

export function textTable(table: Table, style: Style): string {
  const layout = new TextTable({
    chars: { ...Object.fromEntries(borders.map((name) => [name, ""])), middle: "  " },
    style: { "padding-left": 0, "padding-right": 0, head: [], border: [] },
    colAligns: table.columns.map((_, column) => (isNumeric(table, column) ? "right" : "left")),
  });
  for (const row of [table.columns, ...table.rows]) {
    layout.push(table.columns.map((_, column) => printable(cellText(row[column])).replace(/\s/g, " ")));
  }
  const [head, ...lines] = layout
    .toString()
    .split("\n")
    .map((line) => line.trimEnd());
  return [style.faint(head), ...lines].join("\n");
}

/** Fills lines to the report's width. The first starts with `lead`, and the rest line up after it. */
export function wrapped(text: string, lead = ""): string {
  const lines = [""];
  for (const word of printable(text).split(" ")) {
    const line = lines[lines.length - 1];
    if (line !== "" && lead.length + line.length + 1 + word.length > reportWidth) lines.push(word);
    else lines[lines.length - 1] = line === "" ? word : `${line} ${word}`;
  }
  return lead + lines.join(`\n${" ".repeat(lead.length)}`);
}

/** Labelled lines, with the texts in one column. */
export function facts(entries: readonly (readonly [label: string, text: string])[]): string {
  const width = Math.max(...entries.map(([label]) => label.length)) + 2;
  return entries.map(([label, text]) => wrapped(text, printable(label).padEnd(width))).join("\n");
}

/** Paragraphs with a blank line between, leaving out the empty ones. */
export function paragraphs(...parts: readonly (string | undefined | false)[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
