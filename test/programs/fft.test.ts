import { expect, test } from "vitest";
import { noise } from "../support.ts";
import { dft, signalToError } from "./references.ts";
import { runner, slowMachine } from "./runner.ts";

const fft = runner("fft");
const [x, xi] = [noise(1024, 16), noise(1024, 16, 2)];

test.each([2, 4, 8, 32, 256])("N = %i agrees with the DFT in both directions, frame by frame", (N) => {
  const inputs = { x: x.slice(0, 2 * N + 1), xi: xi.slice(0, 2 * N + 1) };
  for (const INVERSE of [0, 1]) {
    const { outputs } = fft(inputs, { N, INVERSE });
    expect(signalToError(outputs, dft(inputs.x, inputs.xi, N, INVERSE === 1))).toBeGreaterThan(90);
  }
});

test("N = 1024 reaches 70 dB in at most 28 cycles a butterfly, conversions included", () => {
  const { outputs, cycles } = fft({ x, xi });
  expect(signalToError(outputs, dft(x, xi, 1024))).toBeGreaterThan(70);
  expect(cycles / (512 * 10)).toBeLessThanOrEqual(28);
});

test("forward and then inverse gives N times the input", () => {
  const { re, im } = fft({ x }).outputs;
  const back = fft({ x: re, xi: im }, { INVERSE: 1 }).outputs;
  expect(signalToError(back, { re: x.map((value) => 1024 * value), im: x.map(() => 0) })).toBeGreaterThan(85);
});

test("the input with the largest spectrum at N = 4096 fits the default set and a 32-bit multiplier", () => {
  const square = (wave) => Array.from({ length: 4096 }, (_, n) => (wave((Math.PI * n) / 2048) >= 0 ? 32767 : -32768));
  const inputs = { x: square(Math.cos), xi: square(Math.sin) };
  const { status, outputs } = fft(inputs);
  expect(status).toBe("ok");
  expect(outputs.re[1]).toBeGreaterThan(1.27 * 2 ** 27);
  expect(signalToError(outputs, dft(inputs.x, inputs.xi, 4096))).toBeGreaterThan(90);
  expect(fft(inputs, {}, { moduli: "binary:w=32,acc=48" }).outputs).toEqual(outputs);
});

test.each([
  { moduli: "three:n=12,k=6" },
  { moduli: "four:n=8" },
  { moduli: "complex:n=8" },
  { moduli: "binary:w=24,acc=40" },
  { moduli: "251,253,255,256,257" },
  slowMachine,
])("the gates of %o give the same bits", (machine) => {
  const inputs = { x: x.slice(0, 16), xi: xi.slice(0, 16) };
  const { status, outputs } = fft(inputs, {}, { ...machine, engine: "gate" });
  expect(status).toBe("ok");
  expect(outputs).toEqual(fft(inputs).outputs);
});

test("more twiddle bits help a loud signal, and guard bits a quiet one", () => {
  const accuracy = (signal, parameters) => signalToError(fft({ x: signal }, parameters).outputs, dft(signal, [], 256));
  const [loud, quiet] = [x.slice(0, 256), noise(256, 8)];
  expect(accuracy(loud, {}) - accuracy(loud, { TWIDDLE_BITS: 8 })).toBeGreaterThan(35);
  expect(accuracy(quiet, {}) - accuracy(quiet, { GUARD_BITS: 0 })).toBeGreaterThan(12);
});

test.each([
  [1, 2],
  [8, 8],
  [9, 1024],
  [1025, 2048],
])("with no N, %i samples give %i values", (length, expected) => {
  expect(fft({ x: noise(length, 8) }).outputs.re).toHaveLength(expected);
});

test("x and xi of different scales are brought to the finer one", () => {
  const [whole, quarters] = [[1, 2], { values: [2, 1], fractionBits: 2 }];
  expect(fft({ x: whole, xi: quarters }).outputs).toEqual({ re: [12, -4], im: [3, 1] });
  expect(fft({ x: quarters, xi: whole }).outputs).toEqual({ re: [3, 1], im: [12, -4] });
});

test.each(["three:n=8", "binary:w=16,acc=40"])(
  "%s overflows, and the set that the message names does not",
  (moduli) => {
    const inputs = { x: x.slice(0, 64) };
    const { status, error } = fft(inputs, {}, { moduli });
    expect(status).toBe("overflow");
    const [, advised] = /--moduli (\S+) would do/.exec(error.help);
    expect(fft(inputs, {}, { moduli: advised }).outputs).toEqual(fft(inputs).outputs);
  },
);

test("the guard bits push no bit out of a 32-bit sample", () => {
  const inputs = { x: [2 ** 30, 1 - 2 ** 30] };
  expect(fft(inputs, {}, { moduli: "three:n=18" }).outputs.re).toEqual([1, 2 ** 31 - 1]);
  expect(fft(inputs).status).toBe("overflow");
});

test.each([
  [{ x: [1, 2] }, { N: 1000 }, "N must be a power of two, such as 512 or 1024, but it is 1000"],
  [{ x: [1, 2] }, { N: 1 }, "N must be from 2 to 4096, but it is 1"],
  [{ x: [1, 2] }, { N: 8192 }, "N must be from 2 to 4096, but it is 8192"],
  [{ x: [1, 2] }, { INVERSE: -1 }, "INVERSE must be from 0 to 1"],
  [{ x: [1, 2], xi: [1, 2, 3] }, {}, "x has length 2 and xi 3"],
  [{ x: [] }, {}, "x has no samples"],
  [{ x: [1], xi: { values: [1], fractionBits: 31 } }, {}, "x has 0 fraction bits and xi 31"],
])("refuses %j with %j", (inputs, parameters, message) => {
  expect(() => fft(inputs, parameters)).toThrow(message);
});
