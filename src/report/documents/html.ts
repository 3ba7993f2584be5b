import * as Plot from "@observablehq/plot";
import { printable } from "../../support/words.ts";
import type { PlotSpec } from "../plots/style.ts";
import { cellText, isNumeric, type Table } from "../table.ts";
import type { Block, ReportDocument } from "./document.ts";

const css = `
body { max-width: 768px; margin: 2.5rem auto 4rem; padding: 0 1rem; color: #16191d; background: #fff;
  font: 16px/1.45 Charter, Cambria, Georgia, serif; overflow-wrap: break-word; }
h1 { font-size: 1.55rem; line-height: 1.2; margin: 0 0 1rem; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 0.6rem; break-after: avoid; }
dl { display: grid; grid-template-columns: fit-content(35%) minmax(0, 1fr); gap: 0.2rem 1.2rem; margin: 0; }
dt { color: #555c64; } dd { margin: 0; }
figure { margin: 1.2rem 0 1.8rem; overflow-x: auto; break-inside: avoid; }
figcaption { font-size: 0.88rem; margin: 0.5rem 0; }
.plots { display: flex; flex-wrap: wrap; gap: 0.6rem 8px; padding-top: 4px; }
.plots div { position: relative; max-width: 100%; }
.plots button { position: absolute; top: 0; right: 0; opacity: 0; font: 11px Helvetica, Arial, sans-serif; }
.plots div:hover button, .plots button:focus { opacity: 1; }
table { width: 100%; border-collapse: collapse; border-block: 1.5px solid; font: 13px/1.35 Helvetica, Arial, sans-serif;
  font-variant-numeric: tabular-nums; }
th { border-bottom: 0.75px solid; } th, td { padding: 0.2rem 0.5rem; text-align: left; } .n { text-align: right; }
pre { white-space: pre-wrap; font-size: 13px; background: #f4f5f7; padding: 0.6rem 0.8rem; }
@media print { body { margin: 0 auto; } button { display: none; } }`;

const script = `
for (const button of document.querySelectorAll("button")) button.onclick = () => {
  const svg = new XMLSerializer().serializeToString(button.previousElementSibling);
  const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: button.value }).click();
};`;

/** The page asks for nothing from anywhere, and a browser is told to hold it to that. */
const policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tableHtml(table: Table): string {
  const classes = table.columns.map((_, column) => (isNumeric(table, column) ? ' class="n"' : ""));
  const row = (tag: string, cells: Table["rows"][number]): string =>
    `<tr>${classes.map((style, column) => `<${tag}${style}>${escaped(cellText(cells[column]))}</${tag}>`).join("")}</tr>`;
  const body = table.rows.map((cells) => row("td", cells)).join("\n");
  return `<table><thead>${row("th", table.columns)}</thead><tbody>\n${body}</tbody></table>`;
}

/** One page that needs no other file. The plots are drawn into `document` and written out as static SVG. */
export function htmlOf({ title, blocks }: ReportDocument, document: PlotSpec["document"]): string {
  let [figures, tables] = [0, 0];
  const captionOf = (name: string, text: string): string => `<figcaption><b>${name}.</b> ${escaped(text)}</figcaption>`;
  const plotHtml = (spec: PlotSpec, index: number, { length }: readonly PlotSpec[]): string => {
    const file = `figure-${figures}${length > 1 ? `-${index + 1}` : ""}.svg`;
    return `<div>${printable(Plot.plot({ ...spec, document }).outerHTML)}<button value="${file}">Save SVG</button></div>`;
  };
  const blockHtml = (block: Block): string => {
    if ("heading" in block) return `<h2>${escaped(block.heading)}</h2>`;
    if ("code" in block) return `<pre>${escaped(block.code)}</pre>`;
    if ("facts" in block)
      return `<dl>${block.facts.map(([label, text]) => `<dt>${escaped(label)}</dt><dd>${escaped(text)}</dd>`).join("\n")}</dl>`;
    if ("table" in block)
      return `<figure>${captionOf(`Table ${++tables}`, block.caption)}${tableHtml(block.table)}</figure>`;
    const caption = captionOf(`Figure ${++figures}`, block.caption);
    return `<figure><div class="plots">${block.plots.map(plotHtml).join("\n")}</div>${caption}</figure>`;
  };
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>${escaped(title)}</title>
<style>${css}</style>
<h1>${escaped(title)}</h1>
${blocks.map(blockHtml).join("\n")}
<script>${script}</script>
</html>
`;
}
