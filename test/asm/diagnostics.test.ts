import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { assemble } from "../../src/asm/assemble.ts";
import { AssemblyError, renderDiagnostic } from "../../src/asm/diagnostics.ts";
import { RnsError } from "../../src/support/errors.ts";
import { errors, failure, files, target } from "./helpers.ts";

const folder = new URL("errors/", import.meta.url);

test.each(readdirSync(folder))("errors/%s gives exactly the diagnostics in its comments", (name) => {
  const text = readFileSync(new URL(name, folder), "utf8");
  const expected = text.split("\n").flatMap((line, index) => {
    const [underlined, message, help] = line.split("#! ")[1]?.split(" | ") ?? [];
    if (underlined === undefined) return [];
    const advice = help === undefined ? {} : { help: expect.stringContaining(help) };
    return [{ file: name, line: index + 1, underlined, message: expect.stringContaining(message), ...advice }];
  });
  let found: unknown[] = [];
  try {
    assemble({ name, text }, { target });
  } catch (error) {
    if (!(error instanceof AssemblyError)) throw error;
    found = error.diagnostics.map((each) => ({
      ...each,
      underlined: each.text.slice(each.column - 1, each.endColumn - 1),
    }));
  }
  expect(expected.length).toBeGreaterThan(0);
  expect(found).toMatchObject(expected);
});

describe("collecting", () => {
  test("an AssemblyError is an RnsError that names its first mistake", () => {
    const error = failure("j nowhere\nbogus a0");
    expect(error).toBeInstanceOf(RnsError);
    expect(error.message).toBe("test.s:1:3: nowhere is not defined (and 1 more)");
  });

  test("it stops at 50 errors, and says so", () => {
    expect(failure("bogus a0\n".repeat(50))).toMatchObject({ diagnostics: { length: 50 }, truncated: false });
    expect(failure("bogus a0\n".repeat(500))).toMatchObject({ diagnostics: { length: 50 }, truncated: true });
  });

  test("notes give the expansion and the calls, innermost first", () => {
    const [{ line, notes }] = errors(".macro in r\nmv \\r, a0\n.endm\n.macro out r\nin \\r\n.endm\nout r1");
    expect(line).toBe(2);
    expect(notes).toEqual([
      "this expands to: mv r1, a0",
      "in a macro called at test.s:5: in \\r",
      "in a macro called at test.s:7: out r1",
    ]);
  });

  test("an error in an included file comes in its place and names the .include", () => {
    const found = errors('j one\n.include "a.s"\nbad a0', files({ "a.s": "\n\n\n\nj two" }));
    expect(found.map(({ file, line }) => `${file}:${line}`)).toEqual(["test.s:1", "a.s:5", "test.s:3"]);
    expect(found[1].notes).toEqual(["in a file included at test.s:2"]);
  });

  test.each([
    ["a missing file", '.include "lib.s"\nhelper a0\nj routine', "cannot find lib.s"],
    ["an open comment", "j end\n/* never closed\nend:", "never closed"],
    ["an open macro", "j end\n.macro m\nend:", "no .endm"],
    ["an open repetition", "j end\n.rept 2\nend:", "no .endr"],
    ["an open condition", "j end\n.if 0\nend:", "no .endif"],
    ["an open string", '.data\n.string "a, b # c', "not closed"],
    ["a bad loop body", "rns.loop t0, 1f\nbogus a0\n1:", "unknown instruction"],
    ["a bad word in the text", ".word 1 << 40\nnop", "must be from"],
    ["a bad byte in the text", ".byte 1, 300, 3, 4\nnop", "must be from"],
    ["an ARM immediate", "addi a0, a0, #4", "operand is missing"],
  ])("%s is one error", (_, source, message) => {
    expect(errors(source, files({}))).toMatchObject([{ message: expect.stringContaining(message) }]);
  });
});

describe("rendering", () => {
  const rendered = (source: string) => renderDiagnostic(errors(source)[0]).split("\n");

  test("the layout", () => {
    expect(rendered(`${"\n".repeat(13)}    rns.mac r1, t0, r3`)).toEqual([
      "error: rns.mac takes residue registers, but t0 is a scalar register",
      "  --> test.s:14:17",
      "14 |     rns.mac r1, t0, r3",
      "   |                 ^^",
      "help: convert it first: rns.fwd r2, t0",
    ]);
  });

  test("carets stay under their text after tabs, wide characters and accents", () => {
    expect(rendered("\tj\tnowhere").slice(2, 4)).toEqual(["1 |     j   nowhere", "  |         ^^^^^^^"]);
    expect(rendered("/*循环😀e\u0301*/ j 终点")[3]).toBe(`  | ${" ".repeat(2 + 4 + 2 + 1 + 2 + 3)}^^^^`);
  });

  test("control characters cannot reach the terminal", () => {
    const text = rendered('.error "\\033[2J\\n" # \x1b[31m \u202e').join("");
    expect([...text].filter((character) => character < " " || character === "\u202e")).toEqual([]);
    expect(text).toContain("[2J");
  });

  test("a long line is cut around the span", () => {
    const [, , line, carets] = rendered(`.word ${"1, ".repeat(500)}oops${", 2".repeat(500)}`);
    expect(line).toMatch(/^1 \| \.\.\..*\.\.\.$/);
    expect(line.length).toBeLessThanOrEqual(100);
    expect(carets.indexOf("^^^^")).toBe(line.indexOf("oops"));
  });

  test("paint colours the parts it is given for", () => {
    const text = renderDiagnostic(errors("mov a0, a1")[0], { error: (part) => `<${part}>` });
    expect(text).toMatch(/^<error:> unknown.*\| <\^\^\^>\nhelp: /s);
  });
});
