import type { Job } from "../../study/workload.ts";
import { stackedBars } from "./bars.ts";
import type { PlotSpec } from "./style.ts";

export interface LineCycles {
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** Instructions issued, a cycle each. */
  readonly issued: number;
  /** Cycles spent waiting to issue, or behind a taken jump. */
  readonly lost: number;
}

/** The lines that ran, in the order of the text. A macro's body counts once, for all its calls. */
export function cyclesByLine({ program, profile }: Pick<Job, "program" | "profile">): LineCycles[] {
  const lines = new Map<string, LineCycles>();
  for (const [word, { file, line, text }] of program.lines.entries()) {
    if (profile.counts[word] === 0) continue;
    const key = `${line} ${file}`;
    const { issued = 0, lost = 0 } = lines.get(key) ?? {};
    const statement = text.replace(/\s#.*/, "").trim().replace(/\s+/g, " ");
    lines.set(key, {
      file,
      line,
      text: statement,
      issued: issued + profile.counts[word],
      lost: lost + profile.lost[word],
    });
  }
  return [...lines.values()];
}

/** The lines that take the most cycles, and one bar for all the rest. */
export function cyclesPlot(lines: readonly LineCycles[], cycles: number, most = 20): PlotSpec {
  const costly = new Set(
    lines
      .filter(({ issued, lost }) => issued + lost >= cycles / 1000)
      .sort((a, b) => b.issued + b.lost - a.issued - a.lost)
      .slice(0, most),
  );
  const rest = lines.filter((line) => !costly.has(line));
  const sum = (name: "issued" | "lost"): number => rest.reduce((total, line) => total + line[name], 0);
  const placeOf = ({ file, line }: LineCycles): string =>
    file === lines[0].file ? String(line) : `${file.replace(/.*[\\/]/, "")}:${line}`;
  const bars = [
    ...lines.filter((line) => costly.has(line)).map((line) => ({ ...line, label: `${placeOf(line)}: ${line.text}` })),
    ...(rest.length > 0 ? [{ label: "all other lines", issued: sum("issued"), lost: sum("lost") }] : []),
  ].map(({ label, issued, lost }) => ({
    label,
    parts: [
      { name: "issuing", value: issued },
      { name: "stalled or flushed", value: lost },
    ],
    note: `${((100 * (issued + lost)) / cycles).toFixed(1)}%`,
  }));
  return stackedBars([{ bars }], { axisLabel: "Cycles", monospace: true });
}
