import * as Plot from "@observablehq/plot";
import type { Comparison, MeasuredRow } from "../../explore/sweep/format.ts";
import { costsOf } from "../../explore/sweep/rows.ts";
import { stepOf } from "../../explore/sweep/steps.ts";
import { familyNames } from "../../machine/families.ts";
import { memoised } from "../../support/memo.ts";
import { worstOf } from "../accuracy.ts";
import { areaUnitOf, parameterOf, rankedRows } from "../steps.ts";
import { shortened } from "../typeset.ts";
import { axis, colour, frame, legend, type PlotSpec, plotWidth, shortNumber } from "./style.ts";

interface Point {
  readonly line: string;
  readonly value: number;
  readonly area: number;
  readonly snrDb: number | undefined;
}

const marginLeft = 64;

/** Machines that were named are a line each. Those that were sized are a line for each family, and one for all others. */
function lineOf({ label, moduli }: MeasuredRow, { sweep }: Comparison): string {
  if (sweep.sizing === undefined || !label.startsWith(moduli)) return shortened(label, 36);
  return familyNames.find((family) => moduli.startsWith(`${family}:`)) ?? "other";
}

/** The smallest machine of each line at each value. */
function pointsOf(result: Comparison): Point[] {
  const smallest = new Map<string, Point>();
  for (const row of rankedRows(result).toSorted((a, b) => costsOf(a).area - costsOf(b).area)) {
    const [line, value] = [lineOf(row, result), stepOf(row) ?? 0];
    const snrDb = worstOf(row.accuracy)?.snrDb ?? undefined;
    memoised(smallest, `${value} ${line}`, () => ({ line, value, area: costsOf(row).area, snrDb }));
  }
  return [...smallest.values()].sort((a, b) => a.value - b.value);
}

export function stepsCaption(result: Comparison): string {
  const points = pointsOf(result);
  const name = parameterOf(result);
  if (points.every(({ snrDb }) => snrDb === undefined))
    return `The area of the smallest machine for each value of ${name}.`;
  const leftOut = points.some(({ snrDb }) => snrDb === undefined) ? " A value with no finite SNR is left out." : "";
  return `Accuracy against the area of the smallest machine of each kind. Each level is labelled with its ${name}.${leftOut}`;
}

/** Accuracy against area; or, with no reference, area against the parameter. */
export function stepsPlot(
  result: Comparison,
  { width, height } = { width: plotWidth, height: 400 },
): PlotSpec | undefined {
  const all = pointsOf(result);
  if (all.length === 0) return undefined;
  const rated = all.filter(({ snrDb }) => snrDb !== undefined);
  const points = rated.length > 0 ? rated : all;
  const lines = [...new Set([...familyNames, "other", ...points.map(({ line }) => line)])];
  const hue = ({ line }: Pick<Point, "line">): string => colour(lines.indexOf(line));
  const shown = lines.filter((line) => points.some((point) => point.line === line));
  const keys = legend(
    shown.map((line) => ({ label: line, fill: hue({ line }), symbol: "circle" })),
    marginLeft,
  );
  const area = { ...axis(`Area (${areaUnitOf(result)})`), tickFormat: shortNumber, nice: true, inset: 12 };
  const at = rated.length > 0 ? { x: "area", y: "snrDb" } : { x: "value", y: "area" };
  const levels = rated.filter((point) => rated.find(({ value }) => value === point.value) === point);
  return {
    ...frame,
    width,
    height,
    marginTop: keys.marginTop,
    marginLeft,
    marginRight: 20,
    marginBottom: 44,
    grid: true,
    color: { type: "identity" },
    ...(rated.length > 0
      ? { x: { ...area, insetLeft: 32 }, y: { ...axis("SNR (dB)"), nice: true, inset: 12 } }
      : {
          x: { ...axis(parameterOf(result)), ticks: result.sweep.steps?.values, tickFormat: String, inset: 12 },
          y: area,
        }),
    marks: [
      Plot.frame({ strokeOpacity: 0.6 }),
      Plot.line(points, { ...at, z: "line", stroke: hue, strokeWidth: 1.2 }),
      Plot.dot(points, { ...at, fill: hue, r: 4 }),
      Plot.text(levels, {
        ...at,
        text: ({ value }: Point) => String(value),
        dx: -8,
        dy: -6,
        textAnchor: "end",
        fontSize: 11,
      }),
      ...keys.marks,
    ],
  };
}
