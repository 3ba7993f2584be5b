import * as Plot from "@observablehq/plot";
import FFT from "fft.js";
import { axis, colour, frame, type PlotSpec, plotWidth, shortNumber } from "./style.ts";

export interface Trace {
  readonly name: string;
  readonly isOutput: boolean;
  readonly values: ArrayLike<number>;
  readonly fractionBits: number;
  /** Samples a second, if it came from a WAV or is written like one. */
  readonly rate?: number;
}

const columns = 512;
const segmentLength = 1024;
const mostSegments = 256;
/** A signal this short is taken for an impulse response, and is transformed whole, with no window. */
const shortLength = 256;
const floorDecibels = 100;

/** The least and greatest value in each of at most `columns` runs of samples, so that no peak is lost. */
export function envelope(values: ArrayLike<number>): { start: number; low: number; high: number }[] {
  const count = Math.min(values.length, columns);
  return Array.from({ length: count }, (_, column) => {
    const [start, end] = [column, column + 1].map((edge) => Math.floor((edge * values.length) / count));
    let [low, high] = [values[start], values[start]];
    for (let at = start + 1; at < end; at++) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
    return { start, low, high };
  });
}

/**
 * Magnitudes from 0 to half the sample rate. For a long signal this is Welch's method with a Hann window, scaled so
 * that a tone reads as its amplitude.
 */
export function spectrum(values: ArrayLike<number>): number[] {
  const isShort = values.length <= shortLength;
  const length = Math.min(values.length, segmentLength);
  const weight = (at: number): number => (isShort ? 1 : (2 - 2 * Math.cos((2 * Math.PI * at) / length)) / length);
  const segments = Math.min(mostSegments, Math.ceil((2 * (values.length - length)) / length) + 1);
  const fft = new FFT(segmentLength);
  const bins = new Float64Array(2 * segmentLength);
  const power = new Array<number>(segmentLength / 2 + 1).fill(0);
  for (let segment = 0; segment < segments; segment++) {
    const start = Math.round((segment * (values.length - length)) / Math.max(1, segments - 1));
    fft.realTransform(
      bins,
      Float64Array.from({ length: segmentLength }, (_, at) => (at < length ? values[start + at] * weight(at) : 0)),
    );
    for (const bin of power.keys()) power[bin] += bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
  }
  return power.map((sum) => Math.sqrt(sum / segments));
}

const panel = { ...frame, width: plotWidth / 2 - 4, height: 170, marginLeft: 58, marginRight: 14, marginBottom: 40 };

function heading(text: string): Plot.Markish {
  return Plot.text([text], { frameAnchor: "top-left", dy: -16, fontWeight: "bold" });
}

export function waveformPlot({ name, isOutput, values, fractionBits, rate }: Trace): PlotSpec {
  const [scale, hue] = [2 ** -fractionBits, colour(isOutput ? 5 : 0)];
  const x = (sample: number): number => sample / (rate ?? 1);
  const samples = values.length > 2 * columns ? [] : Array.from(values, (value, at) => [x(at), value * scale]);
  const bands = (): Plot.Markish =>
    Plot.areaY(envelope(values), {
      x: ({ start }) => x(start),
      y1: ({ low }) => low * scale,
      y2: ({ high }) => high * scale,
      fill: hue,
      stroke: hue,
      strokeWidth: 0.5,
    });
  const stems = (): Plot.Markish => [
    Plot.ruleX(samples, { x: "0", y: "1", stroke: hue }),
    Plot.dot(samples, { fill: hue, r: 2 }),
  ];
  return {
    ...panel,
    x: { ...axis(rate === undefined ? "Sample" : "Time (s)"), ticks: Math.min(5, values.length - 1), inset: 4 },
    y: { ...axis("Value"), ticks: 4, nice: true, grid: true, tickFormat: fractionBits > 0 ? undefined : shortNumber },
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      samples.length === 0
        ? bands()
        : samples.length <= 64
          ? stems()
          : Plot.line(samples, { stroke: hue, strokeWidth: 0.7 }),
      heading(`${isOutput ? "Output" : "Input"} ${name}`),
    ],
  };
}

export function spectrumPlot({ name, isOutput, values, fractionBits, rate }: Trace): PlotSpec {
  const decibels = spectrum(values).map((magnitude) => 20 * Math.log10(magnitude * 2 ** -fractionBits));
  const peak = Math.max(...decibels);
  const top = Number.isFinite(peak) ? 10 * Math.ceil(peak / 10) : 0;
  const points = decibels.map((level, bin) => [
    (bin / segmentLength) * (rate ?? 1),
    Math.max(level, top - floorDecibels),
  ]);
  return {
    ...panel,
    x: { ...axis(`Frequency (${rate === undefined ? "cycles a sample" : "Hz"})`), ticks: 5 },
    y: { ...axis("Magnitude (dB)"), domain: [top - floorDecibels, top], ticks: 5, grid: true },
    marks: [Plot.line(points, { stroke: colour(isOutput ? 5 : 0), strokeWidth: 0.9 }), heading(`Spectrum of ${name}`)],
  };
}
