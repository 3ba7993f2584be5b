import { expect, test } from "vitest";
import { buildMachine, run } from "../../src/index.ts";
import { convolve, kernel, noise } from "../support.ts";

const fir = kernel("fir");
const [x, h] = [[-32768, 32767, 0, 0, ...noise(60, 16)], noise(9, 16, 2)];

test.each(["three:n=16", "three:n=12,k=4", "four:n=8", "complex:n=8", "binary:w=16,acc=40", "251,253,255,256,257"])(
  "equals the convolution on %s, on both engines in the same cycles",
  (moduli) => {
    const options = { machine: buildMachine({ moduli }), inputs: { x, h }, parameters: { SHIFT: 15 } };
    const [gate, word] = ["gate", "word"].map((engine) => run(fir, { ...options, engine }));
    expect(gate.outputs.y).toEqual(convolve(x, h, 15));
    expect([word.outputs, word.cycles, word.energy]).toEqual([gate.outputs, gate.cycles, null]);
    expect(gate.energy).toBeGreaterThan(0);
  },
);

test.each([1, 2, 3, 8, 100])("takes %i taps, also more than there are samples", (taps) => {
  const filter = noise(taps, 8, taps);
  expect(run(fir, { inputs: { x, h: filter }, engine: "word" }).outputs.y).toEqual(convolve(x, filter, 0));
});

test("shifts by the taps' fraction bits unless told otherwise", () => {
  const inputs = { x: [1, -1, 3, -3], h: { values: [2], fractionBits: 2 } };
  expect(run(fir, { inputs, engine: "word" }).outputs.y).toEqual([1, 0, 2, -1]);
});

test("64 taps cost at most 1.3 cycles each, conversions included", () => {
  const { cycles } = run(fir, { inputs: { x: noise(500, 16), h: noise(64, 8) }, engine: "word" });
  expect(cycles / (500 * 64)).toBeLessThanOrEqual(1.3);
});

test.each([0, 1, 2])("a stuck gate in the multiplier of channel %i changes the gate engine's output", (channel) => {
  const machine = buildMachine({ moduli: "three:n=12,k=4" });
  const { op, gates } = machine.paths.channels[channel].critical;
  const gate = gates.find(({ block }) => block === "partial products").node;
  const options = {
    machine,
    inputs: { x, h },
    parameters: { SHIFT: 15 },
    stuckGates: [{ channel, op, gate, value: 1 }],
  };
  const faulty = run(fir, options);
  expect(faulty.status).toBe("ok");
  expect(faulty.outputs.y).not.toEqual(convolve(x, h, 15));
  expect(run(fir, { ...options, engine: "word" }).outputs.y).toEqual(convolve(x, h, 15));
});
