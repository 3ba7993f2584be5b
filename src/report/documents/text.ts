import Papa from "papaparse";
import { markdownTable, markdownText } from "../table.ts";
import type { Block, ReportDocument } from "./document.ts";

/** A text cell that a spreadsheet would take for a formula gets an apostrophe before it. */
export function csvOf({ data: { columns, rows } }: ReportDocument): string {
  const data = rows.map((row) => [...row]);
  return `${Papa.unparse({ fields: [...columns], data }, { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/, newline: "\n" }).trimEnd()}\n`;
}

function blockText(block: Block): string {
  if ("heading" in block) return `## ${markdownText(block.heading)}`;
  if ("code" in block) return block.code.replace(/^/gm, "    ");
  if ("facts" in block)
    return block.facts.map(([label, text]) => `- **${markdownText(label)}:** ${markdownText(text)}`).join("\n");
  return "table" in block ? `${markdownText(block.caption)}\n\n${markdownTable(block.table).trimEnd()}` : "";
}

/** The text and tables. Plots are left out, with the headings that have nothing else. */
export function markdownOf({ title, blocks }: ReportDocument): string {
  const kept = blocks
    .filter((block) => !("plots" in block))
    .filter((block, index, all) => !("heading" in block) || (index + 1 < all.length && !("heading" in all[index + 1])));
  return `${[`# ${markdownText(title)}`, ...kept.map(blockText)].join("\n\n")}\n`;
}
