import * as Plot from "@observablehq/plot";
import { paretoFront } from "../../explore/search/pareto.ts";
import type { SweepResult } from "../../explore/sweep/format.ts";
import { costsOf, isMeasured } from "../../explore/sweep/rows.ts";
import { familyNames } from "../../machine/families.ts";
import { libraryOf } from "../physical.ts";
import { allRows, bestRow } from "../sweep.ts";
import { figure } from "../table.ts";
import { shortened } from "../typeset.ts";
import { axis, colour, frame, legend, type PlotSpec, plotWidth, shortNumber, textWidth } from "./style.ts";

interface Point {
  readonly moduli: string;
  readonly area: number;
  readonly time: number;
}

const families = [...familyNames, "other"];
const shapes: readonly Plot.SymbolName[] = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"];
const symbols = families.map((_, family) => shapes[family % shapes.length]);
const marginLeft = 64;
const marginRight = 20;
const marginBottom = 44;

function familyOf({ moduli }: Point): number {
  const family = families.indexOf(moduli.split(":")[0]);
  return family < 0 ? families.length - 1 : family;
}

function padded(values: readonly number[]): [number, number] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = 0.12 * (most - least) || 0.05 * most || 1;
  return [Math.max(0, least - margin), most + margin];
}

/** Puts each label at the first corner of its point where it covers no other point or label; with none free, it is left out. */
function labels(
  points: readonly (Point & { text: string; isBest: boolean })[],
  pixelsOf: (point: Point) => number[],
  [leftEdge, rightEdge, topEdge, bottomEdge]: readonly number[],
): Plot.Markish[] {
  const taken = points.map(pixelsOf).map(([x, y]) => [x - 4, x + 4, y - 4, y + 4]);
  return points.flatMap((point) => {
    const [x, y] = pixelsOf(point);
    const width = textWidth(point.text);
    // A bare number that stood further off could be taken for a neighbour's.
    const heights = point.text.length > 3 ? [-10, 11, -21, 22] : [-10, 11];
    const sides = point.isBest ? [12, -12] : [7, -7];
    for (const [dx, dy] of heights.flatMap((down) => sides.map((across) => [across, down]))) {
      const left = x + dx - (dx < 0 ? width : 0);
      const box = [left, left + width, y + dy - 5.5, y + dy + 5.5];
      const isFree = taken.every(([x1, x2, y1, y2]) => box[1] < x1 || box[0] > x2 || box[3] < y1 || box[2] > y2);
      if (!isFree || box[0] < leftEdge || box[1] > rightEdge || box[2] < topEdge || box[3] > bottomEdge) continue;
      taken.push(box);
      const textAnchor = dx < 0 ? "end" : "start";
      return [Plot.text([point], { x: "area", y: "time", text: "text", dx, dy, textAnchor, fontSize: 11 })];
    }
    return [];
  });
}

/** Time against area: the designs reported, their front, and the curve of the best one's area × time². */
export function paretoPlot(
  result: SweepResult,
  { width, height } = { width: plotWidth, height: 440 },
): PlotSpec | undefined {
  const { kind, sweep } = result;
  const best = bestRow(result);
  // A result is drawn in the figures that ranked it.
  const isPhysical = libraryOf(result.rows) !== undefined;
  const points = allRows(result).flatMap((row, place) => {
    const { moduli, status, label } = row;
    const { area, time } = !isPhysical ? row : isMeasured(row) ? costsOf(row) : { area: null, time: null };
    if (area === null || time === null || status === "differs") return [];
    const text = kind === "explore" ? String(place + 1) : shortened(label, 36);
    return [{ moduli, area, time, text, label, isBest: row === best }];
  });
  if (points.length === 0) return undefined;
  const [x, y] = [padded(points.map(({ area }) => area)), padded(points.map(({ time }) => time))];
  const background = (kind === "explore" && !isPhysical ? result.sets : [])
    .flatMap(({ moduli, front, reason }) =>
      reason === undefined ? front.map((design) => ({ ...design, moduli })) : [],
    )
    .filter(({ area, time }) => area >= x[0] && area <= x[1] && time >= y[0] && time <= y[1]);
  const present = [...new Set([...points, ...background].map(familyOf))].sort();
  const keys = legend(
    present.map((family) => ({ label: families[family], fill: colour(family), symbol: symbols[family] })),
    marginLeft,
  );
  const winners = points.filter(({ isBest }) => isBest);
  const equalScore = winners.flatMap((winner) =>
    Array.from({ length: 41 }, (_, step) => {
      const area = Math.max(1, x[0] + ((x[1] - x[0]) * step) / 40);
      return { area, time: winner.time * Math.sqrt(winner.area / area) };
    }).filter(({ time }) => time >= y[0] && time <= y[1]),
  );
  const front = paretoFront(points, "area", "time");
  const at = { x: "area", y: "time" };
  const marker = { ...at, symbol: (point: Point) => symbols[familyOf(point)] };
  const hue = (point: Point): string => colour(familyOf(point));
  const pixelsOf = ({ area, time }: Point): number[] => [
    marginLeft + ((area - x[0]) / (x[1] - x[0])) * (width - marginLeft - marginRight),
    height - marginBottom - ((time - y[0]) / (y[1] - y[0])) * (height - marginBottom - keys.marginTop),
  ];
  return {
    ...frame,
    width,
    height,
    marginTop: keys.marginTop,
    marginLeft,
    marginRight,
    marginBottom,
    grid: true,
    x: {
      ...axis(`Area (${isPhysical ? "µm²" : "unit gates"})`),
      domain: x,
      ticks: Math.min(8, Math.floor(width / 90)),
    },
    y: { ...axis(`Time (${isPhysical ? "ns" : sweep.delayUnit})`), domain: y, ticks: 7, tickFormat: shortNumber },
    color: { type: "identity" },
    symbol: { type: "identity" },
    marks: [
      Plot.frame({ strokeOpacity: 0.6 }),
      Plot.line(equalScore, { ...at, strokeDasharray: "5 4", strokeWidth: 1, strokeOpacity: 0.6 }),
      Plot.line(front, { ...at, curve: "step-after", strokeWidth: 1, strokeOpacity: 0.5 }),
      Plot.dot(background, { ...marker, stroke: hue, strokeWidth: 1, strokeOpacity: 0.55, r: 2.5 }),
      Plot.dot(points, {
        ...marker,
        fill: hue,
        r: 4.5,
        title: ({ label, area, time }) => `${label}: area ${figure(area)}, time ${figure(time)}`,
      }),
      Plot.dot(winners, { ...at, r: 9, strokeWidth: 1.2 }),
      ...labels([...winners, ...points.filter(({ isBest }) => !isBest)], pixelsOf, [
        marginLeft,
        width,
        keys.marginTop,
        height - marginBottom,
      ]),
      ...keys.marks,
    ],
  };
}
