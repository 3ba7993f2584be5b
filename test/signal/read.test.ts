import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_SAMPLES } from "../../src/signal/limits.ts";
import { isInline, readInline } from "../../src/signal/read.ts";
import { LimitError, RnsError } from "../../src/support/errors.ts";
import { chunk, failure, read, values, wav } from "./helpers.ts";

const inline = (text, type = "word") => readInline("x", text, { type });

describe("the command line", () => {
  test.each(["1,2,-3", "0.5", "-1", "1 2 3", "1.e5", "[1 2 3]", "[1 2", "array([1.5])", "hex:00ff", "1,2,x", "nan,1"])(
    "%j is data",
    (text) => expect(isInline(text)).toBe(true),
  );

  test.each(["-", "", "x.wav", "1.wav", "1,2.csv", "./1", "2024/taps", "taps", "nan", "[old] taps.txt", "C:\\1"])(
    "%j is a file name",
    (text) => expect(isInline(text)).toBe(false),
  );

  test("lists", () => {
    expect(values(inline("1,2,-3"))).toEqual([[1, 2, -3]]);
    expect(values(inline("1,2"))).toEqual([[1, 2]]);
    expect(values(inline("[0.5 1]"))).toEqual([[16384, 32768]]);
    expect(values(inline("hex:00ff"))).toEqual([[0, 255]]);
    expect(failure(() => inline("1,2,x"))).toContain('x, value 3: "x" is not a number');
  });

  test.each(["hex:00ff1A", "HEX: 00 ff 1a", "hex:0x00ff1a", "hex:00:ff:1a", "0,255,26", "[0 0xff 26]"])(
    "bytes %j",
    (text) => {
      expect(inline(text, "byte")).toMatchObject({ tracks: [Uint8Array.of(0, 255, 26)], format: { kind: "bytes" } });
    },
  );

  test.each([
    ["hex:00f", 'x, character 5: "00f" has an odd number'],
    ["hex:0 f", "odd number"],
    ["hex:00fg", 'x, character 8: "g" is not a hex digit'],
    ["hex:", "no hex digits"],
    ["1,256", "x, value 2: 256 is not a byte"],
    ["-1", "-1 is not a byte"],
    ["0.5", "0.5 is not a byte"],
  ])("bytes %j are refused", (text, message) => {
    expect(failure(() => inline(text, "byte"))).toContain(message);
  });
});

describe("files", () => {
  test("a byte buffer takes any file as it is", () => {
    for (const bytes of [wav([1, 2]), Buffer.from("\ufeff1,2\r\n")]) {
      expect(values(read(bytes, { type: "byte" }))).toEqual([[...bytes]]);
    }
    expect(read("00ff\n", { type: "byte" }, "key.txt").notes).toEqual([expect.stringContaining("5 raw bytes")]);
    expect(failure(() => read("a", { type: "byte", fractionBits: 3 }))).toContain("no fraction bits");
    expect(() => read(new Uint8Array(MAX_SAMPLES + 1), { type: "byte" })).toThrow(LimitError);
  });

  test("a .hex file holds digits", () => {
    expect(values(read("00ff\r\n1a\r\n", { type: "byte" }, "key.hex"))).toEqual([[0, 255, 26]]);
    expect(failure(() => read("00\nf\n", { type: "byte" }, "key.hex"))).toContain("key.hex:2:");
    expect(values(read("00000010\nffffffff\n", {}, "x.hex"))).toEqual([[16, -1]]);
    expect(failure(() => read("ffff\n", {}, "x.hex"))).toContain("x.hex:1:");
  });

  test("content decides the format", () => {
    expect(values(read(wav([7]), {}, "x.txt"))).toEqual([[7]]);
    expect(values(read("ID3,PK\n1,2\n3,4", { column: "PK" }, "x.mp3"))).toEqual([[2, 4]]);
  });

  test.each([
    ["ID3\x04\0\0", "is an MP3 file"],
    ["\xff\xfb\x90\x00", "is an MP3 file"],
    ["fLaC\0\0", "is a FLAC file"],
    ["PK\x03\x04", ".xlsx"],
    ["\x93NUMPY\x01", ".npy"],
    ["<!DOCTYPE html>", "HTML"],
    ["1\n2\n", "is not a WAV file"],
    ["RIFF\0\0\0\0AVI ", "is not a WAV file"],
  ])("%j is named for what it is", (start, message) => {
    expect(failure(() => read(Buffer.from(start, "latin1"), {}, "x.wav"))).toContain(message);
  });

  test("text with too many values is refused", () => {
    expect(() => read(Buffer.alloc(2 * MAX_SAMPLES + 2, "0\n"))).toThrow(LimitError);
  });
});

test("mutated input gives a signal or an RnsError", () => {
  const originals = [
    wav([1, -2, 3, 4], { channels: 2, before: [chunk("LIST", Buffer.from("abc"))] }),
    wav([0.5, 1], { tag: 3, bits: 32, mask: 4, magic: "RIFX" }),
    wav([1, 2, 3], { bits: 24, dataSize: -1, magic: "RF64", before: [chunk("ds64", Buffer.alloc(28))] }),
    Buffer.from('Title\nt,"a b"\n0,1.5 # c\n1,"-2"\n'),
    Buffer.from("\ufefft;x\r\n0;1,5\r\n1;2\r\n", "utf16le"),
    Buffer.from("h = array([[1, 2.], /* c */\n [3, 4e1]], dtype=int);"),
    Buffer.from("hex:00ff 0000001a"),
  ];
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc
      .string({ unit: fc.constantFrom(...'\n\r\t ,;|"#%/[]().-e019x\0'), maxLength: 4 })
      .map((text) => Buffer.from(text)),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
  const options = fc.record({
    type: fc.constantFrom("word", "word", "byte"),
    column: fc.constantFrom(undefined, "0", "1", "x", "all"),
    track: fc.constantFrom(undefined, 1),
  });
  const outcomes = { read: 0, refused: 0 };
  const attempt = (action) => {
    try {
      const { tracks } = action();
      expect(tracks.every((track) => track.length > 0 && track.length === tracks[0].length)).toBe(true);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof RnsError)) throw error;
      outcomes.refused++;
    }
  };
  fc.assert(
    fc.property(fc.constantFrom(...originals), edits, options, (original, changes, settings) => {
      let bytes = original;
      for (const [position, removed, added] of changes) {
        const at = position % (bytes.length + 1);
        bytes = Buffer.concat([
          bytes.subarray(0, at),
          added,
          bytes.subarray(at + (removed > 4 ? added.length : removed)),
        ]);
      }
      attempt(() => read(bytes, settings));
      attempt(() => readInline("x", bytes.toString(), settings));
    }),
    { numRuns: 2000 },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
});
