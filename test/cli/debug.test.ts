import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rns, rnsWith, scratch } from "../support.ts";

const loop = `        .data
v:      .word 3
        .text
        .equ total, r1
        lui  s0, %hi(v)
        li   t1, 4
again:  lw   t0, 0(s0)
        rns.fwd r0, t0
        rns.mac total, r0, r0
        addi t1, t1, -1
        bnez t1, again
        rns.rev a0, total
        sw   a0, 0(s0)
`;
const machine = ["--moduli", "3,5,7"];
const runLoop = (...flags: string[]) => rns("run", scratch()("loop.s", loop), ...machine, ...flags);
const debug = (input: string, text = loop, ...flags: string[]) =>
  rnsWith({ input }, "debug", scratch()("loop.s", text), ...machine, ...flags);

test("the diagram shows a stall and a flush as the textbook does", async () => {
  const program = scratch()("p.s", "lw t0, 0(sp)\nbeqz t0, 1f\nnop\nnop\n1: li t1, 1");
  expect((await rns("run", program, ...machine, "--pipeline", "-q")).out.split("\n").slice(0, 8)).toEqual([
    "line  cycle               1   2   3   4   5   6   7   8   9   10",
    "   1  lw t0, 0(sp)        IF  ID  EX  MEM WB",
    "   2  beq t0, zero, .+12      IF  ID  --  EX  MEM WB",
    "        ^ load-use stall, 1 cycle: waits for t0 from line 1 (lw t0, 0(sp))",
    "   3  addi zero, zero, 0          IF  --  ID  xx",
    "   4  addi zero, zero, 0                  IF  xx",
    "        ^ flushed by the jump at line 2 (beq t0, zero, .+12)",
    "   5  addi t1, zero, 1                        IF  ID  EX  MEM WB",
  ]);
});

test("the diagram of a kernel is short and fits 100 columns, and a range is drawn in full", async () => {
  const { out } = await rns("run", "fir", "--engine", "word", "--clock", "20", "--pipeline", "--profile", "-q");
  expect(Math.max(...out.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(100);
  expect(out).toMatch(/repeat 1,02\d more times, each 40 instructions/);
  const { rows } = (await runLoop("--pipeline", "--cycles", "10:25", "--json")).json.pipeline;
  const cycles = rows.flatMap(({ start, cells }) => cells.map((_, offset) => start + offset));
  expect([Math.min(...cycles), Math.max(...cycles)]).toEqual([10, 25]);
});

test("the profile charges stalls to the line that waits or jumps", async () => {
  const { profile } = (await runLoop("--profile", "--json")).json;
  expect(profile.find(({ line }) => line === 8)).toMatchObject({ instructions: 4, stalls: 4, cycles: 8 });
  expect(profile.find(({ line }) => line === 11)).toMatchObject({ instructions: 4, stalls: 6, cycles: 10 });
});

test("the trace is JSON lines alone on standard output, or in a file", async () => {
  const { out, err } = await runLoop("--trace");
  const [header, ...entries] = out
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(header).toMatchObject({ schema: 1, moduli: "3,5,7" });
  expect(entries.length).toBe(2 + 4 * 5 + 2);
  expect(entries[3]).toMatchObject({
    cycle: 7,
    stall: { cause: "load-use", producer: { line: 7 } },
    writes: { r0: "3" },
  });
  expect(entries.at(-1).writes).toEqual({ "*0x10000000": 36 });
  expect(err).toContain("cycles");

  const file = scratch()("trace.jsonl");
  await runLoop("--trace", file, "--cycles", "4:7");
  expect(readFileSync(file, "utf8").match(/(?<="cycle":)\d+/g)).toEqual(["4", "5", "7"]);
  expect((await runLoop("--trace", "--json")).code).toBe(2);
  expect((await runLoop("--trace", scratch()("mine.s", "nop"))).err).toContain("would overwrite");
});

test("a script stops at breakpoints, shows residues, goes back, and ends in the cycle that run does", async () => {
  const script = "break again if t1 == 2 # third round\nc\np total\nback 5\np total\nd\nwatch v\nc\nc\nexplain";
  const { code, out } = await debug(script);
  expect(code).toBe(0);
  expect(out).toMatch(/total = 18.*\n.*\n.* 0 .*\n.* 3 +011 .*\n.* 4 +100 /);
  expect(out).toContain("total = 9");
  expect(out).toContain("watchpoint 2: line 13 changes *0x10000000 from 3 to 36");
  expect(out).toContain(`the program ended: ${(await runLoop("--json")).json.cycles} cycles, 24 instructions`);
  expect(out).toMatch(/shift by rounding-shifter[\s\S]* 36\n/);
});

test("a line in a macro, or one that calls it, is a breakpoint at each expansion", async () => {
  const { out } = await debug("b 2\nb 6\nl", ".macro two\nnop\nnop\n.endm\ntwo\ntwo");
  expect(out).toContain("breakpoint 1 at line 2 (2 places)");
  expect(out).toContain("breakpoint 2 at line 6\n");
});

test("continue gives up on an endless loop, and the session goes on", async () => {
  const { code, out } = await debug("c\np zero", "1: j 1b", "--max-cycles", "50000");
  expect(code).toBe(0);
  expect(out).toMatch(/still running after 50,000 cycles[\s\S]*zero = 0/);
});

test("what the program prints appears when it is passed, and cannot steer the terminal", async () => {
  const { out } = await debug("s 2\ns", "li a7, 11\nli a0, 27\necall\nnop");
  expect(out).toMatch(/ecall\n\(rns\) s\n\ufffd\ncycle/);
});

test.each([
  ["brake 3", "did you mean break?"],
  ["b agian", "did you mean again?"],
  ["b 99", "no instruction at or after line 99"],
  ["b v", "use watch for data"],
  ["p totl", "did you mean total?"],
  ["watch *0x30000000", "no memory"],
  ["step 0", "at least 1"],
  ["explain 3", "from 0 to 2"],
  ["delete 4", "no breakpoint or watchpoint 4"],
  ["b 7 if t0", "cannot read the condition"],
])("the command %s is refused with its line", async (command, reason) => {
  const { code, err } = await debug(`\n${command}\nc`);
  expect(code).toBe(2);
  expect(err).toContain("standard input:2: ");
  expect(err).toContain(reason);
});
