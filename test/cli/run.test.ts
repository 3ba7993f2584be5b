import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { convolve, noise, rns, rnsWith, samplesOf, scratch, wav16 } from "../support.ts";

const small = ["--moduli", "three:n=6"];

test("a WAV goes through decimal taps and comes out as a WAV of the same rate", async () => {
  const file = scratch();
  const samples = noise(200, 15);
  const inputs = [
    "--in",
    `x=${file("in.wav", wav16(samples, 22050))}`,
    "--in",
    `h=${file("taps.txt", "0.25\n0.5\n-0.125\n")}`,
  ];
  const { code, out, err } = await rns(
    "run",
    "fir",
    "--moduli",
    "three:n=12,k=4",
    ...inputs,
    "--out",
    `y=${file("out.wav")}`,
  );
  expect([code, err]).toEqual([0, expect.stringContaining("Q15")]);
  const written = readFileSync(file("out.wav"));
  expect([written.readUInt32LE(24), samplesOf(written)]).toEqual([22050, convolve(samples, [8192, 16384, -4096], 15)]);
  for (const label of ["cycles", "stalls", "clock", "time", "area", "energy", "range", "critical paths"])
    expect(out).toMatch(new RegExp(`^${label}`, "m"));
  expect(out).toMatch(/set by channel \d+ \(2\^\d+/);
  expect(Math.max(...out.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(100);
});

test("the JSON has the promised fields, and they agree with each other", async () => {
  const { json } = await rns("run", "fir", ...small, "--in", "x=1,2,-3", "--in", "h=2,1", "--json");
  expect(json).toMatchObject({
    schema: 1,
    status: "ok",
    outputs: { y: [2, 5, -4] },
    range: "262080",
    time: json.cycles * json.clock,
  });
  expect(json.registers.x).toHaveLength(32);
  expect(json.channels.map(({ modulus }) => modulus)).toEqual(["63", "64", "65"]);
  expect(json.peakBits).toBeCloseTo(Math.log2(11));
  const units = [...json.channels.flatMap(({ units }) => units), ...json.converters];
  expect(units.reduce((total, { energy }) => total + energy, 0)).toBe(json.energy);
  expect(units.reduce((total, { area }) => total + area, json.areas.pipeline + json.areas.registers)).toBe(json.area);
  for (const { critical, units } of json.channels) {
    expect([critical.delay, critical.gates.at(-1).arrival]).toEqual(
      new Array(2).fill(Math.max(...units.map(({ delay }) => delay))),
    );
  }
});

test("standard input and output carry data, and the report moves aside", async () => {
  const { out, err } = await rnsWith(
    { input: "1\n2\n3\n" },
    "run",
    "fir",
    ...small,
    "--in",
    "x=-",
    "--in",
    "h=1,1",
    "--out",
    "y=-",
  );
  expect([out, err]).toEqual(["1\n3\n5\n", expect.stringContaining("cycles")]);
});

test("each channel of a WAV is a run of its own", async () => {
  const stereo = wav16([1, 10, 2, 20, 3, 30]);
  stereo.writeUInt16LE(2, 22);
  stereo.writeUInt32LE(32000, 28);
  stereo.writeUInt16LE(4, 32);
  const file = scratch();
  const flags = ["run", "fir", ...small, "--in", `x=${file("s.wav", stereo)}`, "--in", "h=1,1", "--json"];
  const { json } = await rns(...flags, "--out", `y=${file("o.wav")}`);
  expect(samplesOf(readFileSync(file("o.wav")))).toEqual([1, 10, 3, 30, 5, 50]);
  const one = (await rns(...flags, "--track", "1")).json;
  expect([one.outputs.y, json.tracks[1].outputs.y, json.cycles]).toEqual([[10, 30, 50], [10, 30, 50], 2 * one.cycles]);
});

test("overflow stops with code 4 and names a set that then works; the old output stays", async () => {
  const file = scratch();
  const flags = ["run", "fir", "--in", "x=100,30000", "--in", "h=1000", "--out", `y=${file("y.txt", "old")}`];
  const { code, err } = await rns(...flags, "--moduli", "three:n=4");
  expect([code, err]).toEqual([
    4,
    expect.stringMatching(/range overflow: the value 100,000 needs 18 bits.*\n.*fir\.s:\d+\n.*rns\.rev/),
  ]);
  expect([readFileSync(file("y.txt"), "utf8"), readdirSync(file())]).toEqual(["old", ["y.txt"]]);
  expect((await rns(...flags, "--moduli", /--moduli (\S+)/.exec(err)[1])).code).toBe(0);
  expect(readFileSync(file("y.txt"), "utf8")).toBe("100000\n30000000\n");
});

test.each([
  [["run", "fir", "--in", "x=missing.wav", "--in", "h=1"], 2, "cannot read missing.wav"],
  [["run", "fir", "--modulus", "3"], 2, "unknown option '--modulus'"],
  [["run", "fri"], 2, 'no kernel or file called "fri"'],
  [["run", "fir", "--in", "x=1", "--in", "h=1", "--in", "z=1"], 2, '"z"'],
  [["run", "fir", "--in", "x=1"], 2, "input h"],
  [["run", "fir", "--in", "x"], 2, "NAME=VALUE"],
  [["run", "fir", "--out", "z=z.txt"], 2, 'no output "z"'],
  [["run", "fir", "--out", "y=no/such/folder/y.txt"], 2, "cannot write"],
  [["run", "fir", "--param", "SHIFT=1.5"], 2, "must be an integer"],
  [["run", "fir", "--moduli", "6,9"], 2, "common factor 3"],
  [["run", "fir", "--max-cycles", "100"], 5, "still running after 100 cycles"],
  [["walk"], 2, "unknown command"],
  [["convert", "105", "--moduli", "3,5,7"], 4, "range overflow"],
  [["convert", "2,5,1", "--residues", "--moduli", "3,5,7"], 2, "5 is not a residue modulo 5"],
])("rns %j exits with %i", async (argv, code, message) => {
  const result = await rns(...argv);
  expect([result.code, result.err, result.out]).toEqual([code, expect.stringContaining(message), ""]);
  expect(result.err).not.toMatch(/\n\s+at /);
});

test.each([
  ["li t0, 0x4000000\nlw t1, 0(t0)", 4, /no memory\n.*p\.s:2/],
  ["spin: j spin", 5, /endless loop/],
  ["addd t0, t0, t0\nlw t0, nowhere(", 3, /p\.s:1:1.*p\.s:2.*2 errors/s],
  ["li a0, 7\nli a7, 93\necall", 1, /exited with code 7/],
])("the program %j exits with %i", async (source, code, message) => {
  const result = await rns("run", scratch()("p.s", source), ...small);
  expect([result.code, result.err]).toEqual([code, expect.stringMatching(message)]);
});

test("what a program prints cannot steer the terminal", async () => {
  const { out } = await rns("run", scratch()("p.s", "li a0, 27\nli a7, 11\necall"), ...small, "--quiet");
  expect(out).toBe("\ufffd\n");
});

test("asm and disasm go there and back", async () => {
  const file = scratch();
  await rns("asm", "fir", "-o", file("fir.bin"));
  const { out } = await rns("disasm", file("fir.bin"));
  expect(out).toContain("rns.mac.circ");
  expect((await rns("asm", file("again.s", out))).bytes).toEqual(readFileSync(file("fir.bin")));
  expect((await rns("asm", file("one.s", "addi t0, t0, 1"), "--format", "hex")).out).toBe("00128293\n");
});

test("convert shows the worked example", async () => {
  const { json } = await rns("convert", "-1234", "--moduli", "four:n=3,k=1", "--encoding", "diminished-1", "--json");
  expect(json.channels.map(({ residue, bits }) => [residue, bits])).toEqual([
    ["5", "101"],
    ["14", "1110"],
    ["8", "0111"],
    ["1", "0000000"],
  ]);
  expect([json.unsigned, json.signed]).toEqual(["64286", "-1234"]);
  expect((await rns("convert", "2,3,2", "--residues", "--moduli", "3,5,7")).out).toContain("23 is (2, 3, 2)");
});

test("paths takes a machine file, and flags override it", async () => {
  const machine = scratch()("m.yaml", "moduli: three:n=5\nclock: 40\nunits: [chaves2007-mul]\n");
  const { json } = await rns("paths", "--machine", machine, "--clock", "20", "--json");
  expect([json.moduli, json.clock, json.channels[2].units.find(({ op }) => op === "mul").id]).toEqual([
    "three:n=5",
    20,
    "chaves2007-mul",
  ]);
  expect((await rns("paths", "--machine", machine, "--gates")).out).toMatch(/arrival +gate +block/);
});
