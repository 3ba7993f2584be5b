import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogue } from "../../src/units/catalogue.ts";
import { convolve, rns, samplesOf, scratch } from "../support.ts";
import { dataFile } from "./data.ts";

const speech = () => dataFile("wav", "alsa-Front_Center.wav");
const numbersIn = (path) => readFileSync(path, "utf8").trim().split(/\s+/).map(Number);
const q15 = (path) => numbersIn(path).map((value) => Math.round(value * 2 ** 15));

test.each(["cmsis-lowpass29", "scipy-firwin-highpass31", "scipy-kaiser-lowpass128"])(
  "speech through %s equals the convolution",
  async (name) => {
    const [file, taps] = [scratch(), dataFile("fir", `${name}-taps.txt`)];
    const expected = convolve(samplesOf(readFileSync(speech())), q15(taps), 15);
    const cycles = [];
    for (const engine of ["gate", "word"]) {
      const flags = ["--moduli", "three:n=12,k=4", "--engine", engine, "--out", `y=${file("y.wav")}`, "--json"];
      const { json } = await rns("run", "fir", "--in", `x=${speech()}`, "--in", `h=${taps}`, ...flags);
      expect([json.outputs.y, samplesOf(readFileSync(file("y.wav")))]).toEqual([expected, expected]);
      cycles.push(json.cycles);
    }
    expect(cycles[0]).toBe(cycles[1]);
  },
);

test("the CMSIS example matches its published output to within Q15 rounding", async () => {
  const [input, taps, output] = ["input", "taps", "output"].map((part) =>
    dataFile("fir", `cmsis-lowpass29-${part}.txt`),
  );
  const y = scratch()("y.txt");
  await rns("run", "fir", "--in", `x=${input}`, "--in", `h=${taps}`, "--out", `y=${y}`);
  const [ours, theirs, x, h] = [y, output, input, taps].map(numbersIn);
  // Each tap, each sample and the result are rounded by at most half a step.
  const bound =
    2 ** -16 * (h.length * Math.max(...x.map(Math.abs)) + h.reduce((sum, tap) => sum + Math.abs(tap), 0) + 1);
  expect(ours).toHaveLength(theirs.length);
  expect(Math.max(...ours.map((value, index) => Math.abs(value - theirs[index])))).toBeLessThan(bound);
});

test("three:n=4 is too small for that audio", async () => {
  const taps = dataFile("fir", "cmsis-lowpass29-taps.txt");
  const { code, err } = await rns("run", "fir", "--moduli", "three:n=4", "--in", `x=${speech()}`, "--in", `h=${taps}`);
  expect([code, err]).toEqual([4, expect.stringMatching(/range overflow.*would do/s)]);
});

async function expectFiltered(flags, samples) {
  const taps = dataFile("fir", "scipy-firwin-highpass31-taps.txt");
  const { json, err } = await rns("run", "fir", "--in", `x=${samples}`, "--in", `h=${taps}`, "--json", ...flags);
  expect(json.outputs.y, err).toEqual(convolve(samples, q15(taps), 15));
  return json;
}

const excerpt = () => samplesOf(readFileSync(speech())).slice(5000, 5400);

test.each(["three:n=16", "three:n=12,k=4", "four:n=8", "complex:n=8", "binary:w=16,acc=40", "251,253,255,256,257"])(
  "all of the speech comes out the same on %s",
  (moduli) => expectFiltered(["--moduli", moduli], samplesOf(readFileSync(speech()))),
);

test.each(catalogue.filter(({ op }) => ["add", "mul", "mac", "fwd", "rev"].includes(op)))(
  "and with $id swapped in",
  async (unit) => {
    let moduli = unit.families?.[0] === "three" ? "three:n=12" : "four:n=8";
    if (unit.narrowOperands) moduli = "binary:w=16,acc=40";
    if (unit.n?.max === 2) moduli = "5,2^16,2^17-1";
    const unfused = unit.op === "add" ? ["--unit", "mul-then-add"] : [];
    const { channels, converters } = await expectFiltered(
      ["--moduli", moduli, "--unit", unit.id, ...unfused],
      excerpt(),
    );
    const used = [...channels.flatMap(({ units }) => units), ...converters].filter(({ energy }) => energy > 0);
    const fused = catalogue.find(({ fusedFrom }) => fusedFrom === unit.id)?.id;
    expect(used.flatMap(({ id }) => id.split(" + "))).toContain(fused ?? unit.id);
  },
);
