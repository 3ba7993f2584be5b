import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { InputError, LimitError } from "../../src/support/errors.ts";
import { decodeText, lineAt, MAX_TEXT_BYTES } from "../../src/support/text.ts";

const utf16le = (text) => Buffer.from(text, "utf16le");
const utf32le = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

const ENCODERS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-8 with two marks": (text) => Buffer.from(`\ufeff\ufeff${text}`),
  "UTF-16LE": utf16le,
  "UTF-16BE": (text) => utf16le(text).swap16(),
  "UTF-16LE with a mark": (text) => utf16le(`\ufeff${text}`),
  "UTF-16BE with a mark": (text) => utf16le(`\ufeff${text}`).swap16(),
  "UTF-32LE with a mark": (text) => utf32le(`\ufeff${text}`),
  "UTF-32BE with a mark": (text) => utf32le(`\ufeff${text}`).swap32(),
};

describe("decodeText", () => {
  test.each(Object.entries(ENCODERS))("reads %s", (_, encode) => {
    for (const text of ["7", "# größe 一二 𝄞\r\nli t0, 1\n", "1\n".repeat(9000)]) {
      expect(decodeText(encode(text), "a.s")).toBe(text);
    }
  });

  test("reads other bytes as Windows-1252, curly quotes and dashes included", () => {
    expect(decodeText(Uint8Array.of(0x93, 0xe9, 0x94, 0x20, 0x96, 0x31), "a.s")).toBe("“é” –1");
  });

  test("keeps the ASCII around a comment in any code page", () => {
    fc.assert(
      fc.property(fc.uint8Array({ min: 128 }), (comment) => {
        const text = decodeText(Buffer.concat([Buffer.from("# "), comment, Buffer.from("\n12\n")]), "a.txt");
        expect(text.split("\n").slice(1)).toEqual(["12", ""]);
      }),
    );
  });

  test("drops a final Ctrl-Z, and reads nothing as nothing", () => {
    expect(decodeText(Buffer.from("1\r\n\x1a"), "a")).toBe("1\r\n");
    expect(decodeText(new Uint8Array(), "a")).toBe("");
  });

  test("refuses binary data by name", () => {
    const random = new Random(1);
    const noise = Uint8Array.from({ length: 500 }, () => 1 + random.index(255));
    for (const bytes of [noise, new Uint8Array(64), new Uint8Array(Int16Array.of(1, 2, 3, 4, 5).buffer)]) {
      expect(() => decodeText(bytes, "a.bin", { help: "try this" })).toThrow(
        new InputError("a.bin is not a text file", "try this"),
      );
    }
  });

  test("names the line of a zero byte, and UTF-16 that is cut short", () => {
    expect(() => decodeText(Buffer.from("10\n20\n3\0\n40\n50\n"), "a.txt")).toThrow("a.txt:3: a zero byte");
    expect(() => decodeText(utf16le("\ufeff12").subarray(0, 5), "a.txt")).toThrow(/UTF-16LE text but is cut short/);
  });

  test("refuses text over the limit", () => {
    expect(() => decodeText(new Uint8Array(MAX_TEXT_BYTES + 1), "a.txt")).toThrow(LimitError);
  });
});

test("lineAt counts LF, CRLF and CR once each", () => {
  const text = "a\nb\r\nc\rd";
  expect([..."abcd"].map((letter) => lineAt(text, text.indexOf(letter)))).toEqual([1, 2, 3, 4]);
});
