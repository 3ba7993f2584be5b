import { describe, expect, test } from "vitest";
import { buildMachine, run } from "../../src/index.ts";

const small = buildMachine({ moduli: "3,5,7" });
const wide = buildMachine({ moduli: "three:n=16" });

describe.each(["gate", "word"])("range on the %s engine", (engine) => {
  const attempt = (source, machine = small, overflow = "fault") => run(source, { machine, engine, overflow });

  test("the ends of the signed range convert, and one more does not", () => {
    for (const value of [52, -52]) expect(attempt(`rns.li r0, ${value}; rns.rev a0, r0`).registers.x[10]).toBe(value);
    for (const value of [53, -53]) expect(attempt(`rns.li r0, ${value}; rns.rev a0, r0`).status).toBe("overflow");
    expect(attempt("rns.li r0, 104; rns.revu a0, r0").registers.x[10]).toBe(104);
    expect(attempt("rns.li r0, 105; rns.revu a0, r0").status).toBe("overflow");
    expect(attempt("rns.li r0, -1; rns.revu a0, r0").error.message).toContain("negative");
  });

  test.each(["rns.rev a0, r0", "rns.revw a0, r0, 0", "rns.scale r1, r0, 4", "rns.sgn a0, r0", "rns.cmp a0, r1, r0"])(
    "%s judges its operand, and the advice covers the whole run",
    (instruction) => {
      const { error } = attempt(`rns.li r0, 100\n${instruction}\nrns.sqr r0, r0\nrns.rev a0, r0`);
      expect(error).toMatchObject({ line: 2, message: expect.stringMatching(/100 needs 8 bits.*-52 to 52/) });
      expect(error.help).toMatch(/15 bits.*three:n=5 /);
    },
  );

  test("wrapping in mid-computation is harmless, however far it goes", () => {
    const source =
      "rns.li r0, 1001; rns.loopi 500, 1f; rns.sqr r0, r0\n1: rns.li r1, 7; rns.add r1, r1, r0; rns.sub r1, r1, r0; rns.rev a0, r1";
    expect(attempt(source)).toMatchObject({ status: "ok", registers: { x: expect.objectContaining({ 10: 7 }) } });
  });

  test("a value that grows without bound is still caught", () => {
    const { error } = attempt("rns.li r0, 2; rns.loopi 1000, 1f; rns.sqr r0, r0\n1: rns.rev a0, r0");
    expect(error.message).toContain("needs more than");
    expect(error.help).toContain("rns.scale");
  });

  test("a value too wide for its word is a fault, and can be read in words", () => {
    const square = "li t0, -2000000; rns.fwd r0, t0; rns.sqr r0, r0\n";
    expect(attempt(`${square}rns.rev a0, r0`, wide).error.message).toContain("4,000,000,000,000 needs 43 bits");
    const { x } = attempt(`${square}rns.revw a0, r0, 0; rns.revw a1, r0, 1`, wide).registers;
    expect(x[11] * 2 ** 32 + (x[10] >>> 0)).toBe(4e12);
  });

  test("wrap goes on as the hardware would, and counts", () => {
    const result = attempt("rns.li r0, 100; rns.rev a0, r0; rns.rev a1, r0", small, "wrap");
    expect([result.status, result.overflows, result.registers.x[10]]).toEqual(["ok", 2, -5]);
    expect(result.peakBits).toBeCloseTo(Math.log2(201));
  });

  test("a register written by channel stands for what its residues say", () => {
    const { x } = attempt("rns.li r0, 2000; li t0, 4; rns.put r0, t0, 1; rns.rev a0, r0; rns.revu a1, r0").registers;
    // 89 is 2000 modulo 3 and 7, and 4 modulo 5.
    expect([x[10], x[11]]).toEqual([89 - 105, 89]);
  });

  test("a binary machine refuses a factor wider than its multiplier", () => {
    const machine = { moduli: "binary:w=8,acc=20" };
    expect(attempt("rns.li r0, -128; rns.sqr r1, r0; rns.rev a0, r1", machine).registers.x[10]).toBe(16384);
    const { status, error } = attempt("rns.li r0, 128; rns.sqr r1, r0", machine);
    expect([status, error.help]).toEqual(["overflow", expect.stringContaining("binary:w=9,acc=20")]);
  });
});

test.each([
  ["li t0, 0x40000000; lw t1, 0(t0)", "load from 0x40000000, where there is no memory"],
  [".output y, word, 2\nla t0, y; sw t0, 8(t0)", "just past the end of output y"],
  [".output y, word, 2\nla t0, y; sw t0, -4(t0)", "4 bytes before the start of output y"],
  ["lw t0, 2(sp)", "not a multiple of 4"],
  ["sw t0, 0(x0)", "in the text section"],
  ["li t0, 0x1000; jr t0", "no instructions"],
  ["li t0, 2; jr t0", "not a multiple of 4"],
  [".word 0xffffffff", "0xffffffff is not an instruction"],
  [".word 0xf000100b", "names channel 15"],
  ["ebreak", "ebreak"],
  ["li a7, 99; ecall", "no service 99"],
  ["rns.ld r0, 0(x0)", "no cell 0"],
  [".residues v, 4\nrns.st r0, 4(x0)", "no cell 4"],
  [".residues v, 8\nli t0, 6; li t1, 5; rns.ld.circ r0, (t0), t1", "not inside a ring of 5"],
  [".residues v, 8\nli t1, 6; rns.ld.brev r0, (t0), t1", "power of two, not 6"],
  ["li t0, -1; rns.loop t0, 1f; nop\n1:", "cannot run -1 times"],
  ["0: rns.loopi 2, 1f; j 0b\n1:", "nest only 8 deep"],
  ["rns.loopi 2, 1f; rns.loopi 2, 2f; nop\n1: nop\n2:", "ends after the loop that it is in"],
  ["rns.break", "outside any hardware loop"],
])("%j is a fault", (source, message) => {
  const { status, error } = run(source, { machine: small });
  expect([status, error.message]).toEqual(["fault", expect.stringContaining(message)]);
});

test("ecall prints and exits", () => {
  const source = `.data
    text: .asciz "héllo "
    .text
    la a0, text; li a7, 4; ecall
    li a0, -5; li a7, 1; ecall
    li a0, '!'; li a7, 11; ecall
    li a0, 3; li a7, 93; ecall
    ebreak`;
  expect(run(source, { machine: small })).toMatchObject({ status: "exit", exitCode: 3, printed: "héllo -5!" });
  expect(run("li a7, 10; ecall; ebreak", { machine: small }).status).toBe("ok");
  expect(run("main: ret; ebreak", { machine: small }).status).toBe("ok");
});

test("the cycle limit is exact", () => {
  expect(run("nop; nop", { machine: small, maxCycles: 6 }).status).toBe("ok");
  expect(run("nop; nop", { machine: small, maxCycles: 5 }).status).toBe("limit");
});

test("printing without end meets a limit", () => {
  const source = ".data\ntext: .fill 60000, 1, 65\n.byte 0\n.text\nla a0, text; li a7, 4\n0: ecall; j 0b";
  expect(run(source, { machine: small })).toMatchObject({
    status: "limit",
    error: { message: expect.stringContaining("printed") },
  });
});

test("two runs in one process share no state", () => {
  const source = `.residues cell, 1\n.data\nword: .word 1\n.text
    lw t0, word; addi t0, t0, 1; sw t0, word, t1
    rns.ld r1, 0(x0); rns.fwd r2, t0; rns.add r0, r0, r2; rns.add r0, r0, r1; rns.st r0, 0(x0); rns.rev a0, r0`;
  const first = run(source, { machine: small });
  expect(first.registers.x[10]).toBe(2);
  expect(run(source, { machine: small })).toEqual(first);
});
