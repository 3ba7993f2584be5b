/** A table whose cells are already Markdown. */
export function table(columns: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  return [columns, columns.map(() => "---"), ...rows].map(line).join("\n");
}

export function code(text: string): string {
  return `\`${text}\``;
}

/** Prose from a unit's description, in which these characters are mathematics and not markup. */
export function plain(text: string): string {
  return text.replace(/[*_~<]/g, "\\$&");
}

export function page(title: string, ...parts: readonly string[]): string {
  return `# ${title}\n\n<!-- Made by "npm run docs". Edit tools/docs, not this file. -->\n\n${parts.map((part) => part.trim()).join("\n\n")}\n`;
}
