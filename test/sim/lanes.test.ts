import { expect, test } from "vitest";
import { assemble } from "../../src/asm/assemble.ts";
import { run } from "../../src/index.ts";
import { buildMachine, unitFor } from "../../src/machine/machine.ts";
import { gatesOf } from "../../src/netlist/netlist.ts";
import { targetOf } from "../../src/run/workload.ts";
import { mostSteps } from "../../src/sim/engines/batched/lanes/log.ts";
import { runBatched, runProgram, runStepwise } from "../../src/sim/run.ts";
import { convolve, kernel, noise } from "../signals.ts";

function programFor(machine, text, inputs = {}) {
  const readers = Object.entries(inputs).map(([name, values]) => [
    name,
    () => ({ values: Int32Array.from(values), fractionBits: 0 }),
  ]);
  return assemble(
    { name: "p.s", text },
    { target: targetOf(machine.set, machine.plan.lanes), inputs: new Map(readers) },
  );
}

test.each([1, 4, 7, 32, 64])("fir is exact on %i lanes, whatever is left over of the taps or the samples", (lanes) => {
  for (const [samples, taps] of [
    [1, 1],
    [3, 70],
    [64, 5],
    [200, 33],
    [131, 64],
  ]) {
    const [x, h] = [noise(samples, 12, taps), noise(taps, 8, samples)];
    const result = run(kernel("fir"), {
      machine: { moduli: "three:n=9", lanes, trim: true },
      inputs: { x, h },
      parameters: { SHIFT: 3 },
      engine: "word",
    });
    expect(result.outputs.y, `${samples} samples, ${taps} taps`).toEqual(convolve(x, h, 3));
  }
});

const signals = {
  noise: noise(400, 4),
  "enough noise for many reads at a time": noise(1600, 4),
  "bursts in silence": noise(400, 4).map((value, index) => (index % 100 < 20 ? value : 0)),
};

test.each([
  [{ moduli: "three:n=4", lanes: 7 }, "noise", 13],
  [{ moduli: "three:n=4", lanes: 1, encodings: ["stored"] }, "bursts in silence", 23],
  [{ moduli: "7,11,13,16", lanes: 10, units: ["ext-index-mac"] }, "bursts in silence", 70],
  [{ moduli: "binary:w=4,acc=12", lanes: 3 }, "noise", 37],
  [{ moduli: "three:n=4", lanes: 9, encodings: ["diminished-1"] }, "enough noise for many reads at a time", 3],
])("the lanes of %j toggle in batches as they do one at a time, on %s", (settings, signal, taps) => {
  const machine = buildMachine({ ...settings, trim: true });
  const program = programFor(machine, kernel("fir"), { x: signals[signal], h: noise(taps, 3, 5) });
  const expected = runStepwise(program, machine);
  expect([...expected.outputs.get("y")]).toEqual(convolve(signals[signal], noise(taps, 3, 5), 0));
  for (const window of [700, undefined]) expect(runBatched(program, machine, { window })).toEqual(expected);
});

test("a stuck gate in the lanes changes the outputs, and the run says where", () => {
  const machine = buildMachine({ moduli: "three:n=4", lanes: 4 });
  const [x, h] = [signals.noise.slice(0, 40), noise(5, 3, 5)];
  const gate = gatesOf(unitFor(machine, "lane", 1).netlist)[0];
  const result = runProgram(programFor(machine, kernel("fir"), { x, h }), machine, {
    stuckGates: [{ op: "lane", channel: 1, gate, value: 1 }],
  });
  expect(result.divergence).toMatch(/the lane modulo 2\^4 /);
  expect([...result.outputs.get("y")]).not.toEqual(convolve(x, h, 0));
});

test("the area of the lanes is that of their MACs, registers, read-out and broadcast, counted by hand", () => {
  const [without, machine] = [undefined, 32].map((lanes) => buildMachine({ moduli: "binary:w=12x9,acc=28", lanes }));
  // An AND for each bit clears an accumulator. A flip-flop is 6 gates.
  const macs = 32 * (unitFor(without, "mac", 0).area + 28);
  const registers = 6 * (32 * 28 + 32 * 9 + 8 * 12);
  const buffers = 2 * 12;
  // 32 ANDs and 31 ORs for each bit. The decoder has 4 + 4 gates for two pairs of bits, 8 with the fifth bit, and 32 at the end.
  const readOut = 28 * (32 + 31) + 48;
  expect(machine.latency).toMatchObject({ lane: 1, rev: 1, shift: 1 });
  expect(machine.area.total - without.area.total).toBe(macs + registers + buffers + readOut);
});

test("a factor too wide for its side of the baseline's lanes is an overflow", () => {
  const options = { machine: { moduli: "binary:w=4x8,acc=20", lanes: 2 } };
  expect(run(kernel("fir"), { ...options, inputs: { x: [127, -128], h: [7, -8] } }).status).toBe("ok");
  expect(run(kernel("fir"), { ...options, inputs: { x: [128, 1], h: [7] } }).error.message).toMatch(
    /takes 8 for its second factor/,
  );
  expect(run(kernel("fir"), { ...options, inputs: { x: [1, 1], h: [8] } }).error.message).toMatch(
    /takes 4 for its first factor/,
  );
});

test("an accumulator that outgrows the range is caught when it is read", () => {
  const result = run(kernel("fir"), { machine: { moduli: "3,5,7", lanes: 2 }, inputs: { x: [5, 5, 5], h: [6, 6] } });
  expect(result.error.message).toMatch(/range overflow: the value 60/);
});

test("bad lanes are refused with the reason", () => {
  for (const lanes of [0, 257, 1.5]) expect(() => buildMachine({ lanes })).toThrow(/1 to 256 lanes, not/);
  expect(() => run("rns.lane.pop r0, (t0)")).toThrow(/rns.lane.pop needs lanes, and this machine has none/);
  expect(run("li t0, 4\nrns.lane.pop r0, (t0)", { machine: { lanes: 4 } }).error.message).toBe(
    "there is no lane 4: the machine has 4 lanes, from 0",
  );
  expect(run(".word 0x0000702b").error.message).toMatch(/uses the lanes, and this machine has none/);
});

test("a run says when the lanes are paid for and never used", () => {
  const notesOf = (source, trim) => run(source, { machine: { moduli: "3,5,7", lanes: 2, trim } }).notes;
  expect(notesOf("rns.clr r0", false)).toEqual([expect.stringContaining("no instruction for the lanes")]);
  expect([notesOf("rns.clr r0", true), notesOf("rns.lane.pop r0, (t0)", false)]).toEqual([[], []]);
});

test("a program older than the lanes may have its own rns.lanes", () => {
  expect(run("li a0, rns.lanes\n.equ rns.lanes, 9", { machine: { lanes: 2 } }).registers.x[10]).toBe(9);
  expect(run("li a0, rns.lanes", { machine: { lanes: 2 } }).registers.x[10]).toBe(2);
});

test("full logs, which take fewer snapshots, and a short one after them toggle as the lanes do one at a time", () => {
  const machine = buildMachine({ moduli: "three:n=4", lanes: 3, trim: true });
  const [x, h] = [noise(1100, 3), noise(50, 3, 5)];
  const program = programFor(machine, kernel("fir"), { x, h });
  expect((x.length / 3) * h.length).toBeGreaterThan(2 * mostSteps);
  const expected = runStepwise(program, machine);
  expect([...expected.outputs.get("y")]).toEqual(convolve(x, h, 0));
  expect(runBatched(program, machine)).toEqual(expected);
});
