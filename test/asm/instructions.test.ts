import { describe, expect, test } from "vitest";
import { instructions } from "../../isa/instructions.ts";
import { errors, words } from "./helpers.ts";
import { xrnsEncodings } from "./xrns-encodings.ts";

describe("encodings", () => {
  test("every Xrns instruction has the word that GNU as makes of its fields", () => {
    const sources = xrnsEncodings.map(([source]) => source);
    expect(words(sources.join("\n"))).toEqual(xrnsEncodings.map(([, , word]) => word));
    const xrns = instructions.filter(({ group }) => group !== "RV32I").map(({ name }) => name);
    expect(new Set(sources.map((source) => source.split(" ")[0]))).toEqual(new Set(xrns));
  });

  // The words are from GNU as. The external tests compare every instruction.
  test.each([
    ["li a0, -1", [0xfff00513]],
    ["li a0, 0x1000", [0x00001537]],
    ["li a0, 0x12345fff", [0x12346537, 0xfff50513]],
    ["la a0, d\n.data\nd:", [0x10000517, 0x00050513]],
    ["sw a1, -4(sp)", [0xfeb12e23]],
    ["1: bgt a0, a1, 1b", [0x00a5c063]],
    ["call f\nf:", [0x00000097, 0x008080e7]],
    ["fence", [0x0ff0000f]],
  ])("%s", (source, expected) => {
    expect(words(source)).toEqual(expected);
  });

  test("li of a symbol further down takes two words, whatever its value", () => {
    expect(words("li a0, K\nK = 5")).toEqual([0x00000537, 0x00550513]);
  });

  test(".equ names registers, in every kind of operand", () => {
    const names = ".equ p, s1\n.equ acc, r4\nlast = r7\n.equ q, p\n";
    const named = "rns.sum acc, acc-last\nlw q, 4(p)\nrns.ld.inc acc, (q), 1\nadd p, p, q\n.set p, t0\nmv p, q";
    const plain = "rns.sum r4, r4-r7\nlw s1, 4(s1)\nrns.ld.inc r4, (s1), 1\nadd s1, s1, s1\nmv t0, s1";
    expect(words(names + named)).toEqual(words(plain));
  });

  test("a symbol may share a register's name", () => {
    expect(words("S1 = 5\nr2 = 6\nadd S1, a0, S1\nrns.li r2, r2")).toEqual(words("addi s1, a0, 5\nrns.li r2, 6"));
  });
});

describe("no immediate wraps", () => {
  const sixteenChannels = { target: { moduli: Array(16).fill(3n), operandBits: undefined } };

  test.each([
    ["addi a0, a0, @", -2048, 2047],
    ["andi a0, a0, @", 0xfffff800, 0xffffffff],
    ["add a0, a0, @", -2048, 2047],
    ["lw a0, @(sp)", -2048, 2047],
    ["sw a0, @(sp)", -2048, 2047],
    ["jalr a0, @(a1)", -2048, 2047],
    ["lui a0, @", 0, 0xfffff],
    ["auipc a0, @", 0, 0xfffff],
    ["slli a0, a0, @", 0, 31],
    ["sra a0, a0, @", 0, 31],
    ["li a0, @", -(2 ** 31), 2 ** 32 - 1],
    ["li a0, K\nK = @", -(2 ** 31), 2 ** 32 - 1],
    ["lui a0, %hi(@)", -(2 ** 31), 2 ** 32 - 1],
    ["beq a0, a1, . + 2 * @", -2048, 2047],
    ["jal . + 2 * @", -(2 ** 19), 2 ** 19 - 1],
    ["rns.li r1, @", -2048, 2047],
    ["rns.ld r1, @(a0)", -2048, 2047],
    ["rns.st.inc r1, (a0), @", -2048, 2047],
    ["rns.sw.inc a1, (a0), @", -2048, 2047],
    ["rns.rev a0, r1, @", 0, 255],
    ["rns.scale r0, r1, @", 0, 255],
    ["rns.revw a0, r1, @", 0, 7],
    ["rns.get a0, r1, @", 0, 15],
    ["rns.loopi @, 1f\nnop\n1:", 0, 1023],
    ["rns.loop t0, 1f\n.fill @, 4, 0x13\n1:", 1, 4094],
    [".byte @", -128, 255],
    [".half @", -32768, 65535],
    [".word @", -(2 ** 31), 2 ** 32 - 1],
    [".table 1, @", -(2 ** 31), 2 ** 32 - 1],
    [".zero 4, @", -128, 255],
  ])("%s takes %i to %i", (template, min, max) => {
    const source = (value: number) => template.replace("@", String(value));
    expect(words(source(min), sixteenChannels)).not.toEqual(words(source(max), sixteenChannels));
    for (const outside of [min - 1, max + 1]) expect(errors(source(outside), sixteenChannels)).toHaveLength(1);
  });

  test("a residue immediate is a number, not a 32-bit pattern", () => {
    expect(errors("rns.li r1, 0xffffffff")[0].message).toContain("from -2048 to 2047");
  });
});
