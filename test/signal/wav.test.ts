import { describe, expect, test } from "vitest";
import { LimitError } from "../../src/support/errors.ts";
import { chunk, failure, integer, read, values, wav } from "./helpers.ts";

const readWav = (bytes, options) => read(bytes, options, "x.wav");
const LIST = chunk("LIST", Buffer.from("INFOabc"));

describe.each(["RIFF", "RIFX"])("%s", (magic) => {
  test.each([16, 24, 32])("%i-bit PCM, plain and extensible", (bits) => {
    const top = 2 ** (bits - 1);
    for (const mask of [undefined, 3]) {
      const signal = readWav(wav([-top, top - 1, -1, 258], { bits, magic, mask, channels: 2 }));
      expect(values(signal)).toEqual([
        [-top, -1],
        [top - 1, 258],
      ]);
      expect(signal).toMatchObject({ fractionBits: 0, notes: [], format: { rate: 8000, encoding: "pcm", bits } });
    }
  });

  test.each([32, 64])("%i-bit float is Q15, beyond full scale too", (bits) => {
    const signal = readWav(wav([1, -1, 1.5, 0.1], { tag: 3, bits, magic }));
    expect(values(signal)).toEqual([[32768, -32768, 49152, 3277]]);
    expect(signal).toMatchObject({ fractionBits: 15, notes: [expect.stringContaining("rounded to Q15")] });
  });
});

describe("samples", () => {
  test("8-bit PCM is centred on 0", () => {
    expect(values(readWav(wav([0, 128, 255], { bits: 8 })))).toEqual([[-128, 0, 127]]);
  });

  test("mu-law and A-law expand to 16 bits, and the pad byte is no sample", () => {
    expect(values(readWav(wav([0, 0x80, 0xff, 0xfe, 0x6f], { tag: 7, bits: 8 })))).toEqual([
      [-32124, 32124, 0, 8, -132],
    ]);
    expect(values(readWav(wav([0x2a, 0xaa, 0xd5, 0x55, 0], { tag: 6, bits: 8 })))).toEqual([
      [-32256, 32256, 8, -8, -5504],
    ]);
  });

  test.each([{ bits: 12 }, { mask: 4, validBits: 12 }])("12 bits in 16 stay as stored: %j", (settings) => {
    const signal = readWav(wav([32752, -16], settings));
    expect(values(signal)).toEqual([[32752, -16]]);
    expect(signal.notes).toEqual([expect.stringContaining("12-bit samples")]);
  });

  test("--frac scales integers and floats alike", () => {
    expect(values(readWav(wav([3, -1]), { fractionBits: 4 }))).toEqual([[48, -16]]);
    expect(values(readWav(wav([3, -1], { tag: 3, bits: 32 }), { fractionBits: 4 }))).toEqual([[48, -16]]);
  });

  test("a float that is no number, or too large, is named", () => {
    const floats = (last) => wav([0, 0, 0, last], { tag: 3, bits: 32, channels: 2 });
    expect(failure(() => readWav(floats(Number.NaN)))).toContain("x.wav, sample 1 of track 1: NaN");
    expect(failure(() => readWav(floats(65536), { buffer: "x" }))).toMatch(/65536 does not fit.*--frac x=14/);
  });

  test("--track picks a channel", () => {
    const stereo = wav([1, 2, 3, 4], { channels: 2 });
    expect(values(readWav(stereo, { track: 1, column: "left" }))).toEqual([[2, 4]]);
    expect(failure(() => readWav(stereo, { track: 2 }))).toContain("no track 2 | --track takes 0 to 1");
  });
});

describe("chunks", () => {
  test.each([
    ["before and after the samples", { before: [LIST], after: [LIST] }],
    ["of odd size without padding", { before: [chunk("note", Buffer.from("abc"), { pad: false })] }],
    ["cut short after the samples", { after: [LIST.subarray(0, 10)] }],
    ["under a wrong RIFF size", { riffSize: 0 }],
  ])("%s do no harm", (_, settings) => {
    expect(readWav(wav([1, -2], settings))).toMatchObject({ tracks: [Int32Array.of(1, -2)], notes: [] });
  });

  test("RF64 takes its size from ds64", () => {
    const ds64 = chunk("ds64", Buffer.concat([integer(200, 8), integer(4, 8), integer(2, 8), integer(0, 4)]));
    const plain = wav([1, -2], { magic: "RF64", dataSize: -1, riffSize: -1, after: [chunk("junk", Buffer.alloc(4))] });
    const bytes = Buffer.concat([plain.subarray(0, 12), ds64, plain.subarray(12)]);
    expect(readWav(bytes)).toMatchObject({ tracks: [Int32Array.of(1, -2)], notes: [] });
    expect(failure(() => readWav(bytes.subarray(0, -14)))).toContain("2 of its 4 bytes");
  });

  test.each([0, 0xffffffff, 0x7fffffff, 0x7ffff000, 0x80000000])("a streamed size of %i", (dataSize) => {
    for (const [bits, after] of [
      [16, []],
      [24, []],
      [16, [LIST]],
    ]) {
      const signal = readWav(wav([1, -2, 3], { dataSize, riffSize: dataSize, bits, after }));
      expect(values(signal)).toEqual([[1, -2, 3]]);
      expect(signal.notes).toEqual([expect.stringContaining("gives no length")]);
    }
  });

  test("the pad byte of a stream of single bytes is no sample", () => {
    expect(values(readWav(wav([129, 130, 131], { bits: 8, dataSize: -1 })))).toEqual([[1, 2, 3]]);
    expect(values(readWav(wav([129, 130, 0, 0], { bits: 8, dataSize: -1 })))).toEqual([[1, 2, -128, -128]]);
  });

  test("bytes beyond the header's count are reported", () => {
    const signal = readWav(Buffer.concat([wav([1]), wav([2])]));
    expect(signal.notes).toEqual([expect.stringContaining("ignored 46 bytes after the samples")]);
  });

  test("every truncation is refused, with the byte where the file ends", () => {
    const whole = wav([1, 2, 3, 4], { channels: 2, before: [LIST] });
    for (let length = 4; length < whole.length; length++) {
      expect(failure(() => readWav(whole.subarray(0, length)))).toContain(`is truncated: it ends at byte ${length},`);
    }
  });

  test.each([
    [wav([]), "has no samples"],
    [wav([1, 2, 3], { channels: 2 }), "in the middle of frame 1"],
    [wav([1, 2, 3], { channels: 2, dataSize: -1 }), "in the middle of frame 1"],
    [wav([1, 2, 3, 4], { dataSize: 2 }), "no chunk accounts for 6 bytes"],
    [wav([1], { after: [chunk("data", Buffer.alloc(2))] }), "second data chunk"],
    [wav([1], { before: [Buffer.alloc(8)] }), "at byte 36 its chunks break off"],
    [wav([1], { channels: 0 }), "0 channels"],
    [wav([1], { rate: 0 }), "rate of 0"],
    [wav([1, 2], { frameBytes: 4 }), "4 bytes for 1 channel of 16 bits"],
    [wav([1], { tag: 17 }), "IMA ADPCM"],
    [wav([1], { bits: 64 }), "64-bit PCM"],
  ])("damage %#", (bytes, cause) => {
    expect(failure(() => readWav(bytes))).toContain(cause);
  });

  test("too many samples or channels are refused", () => {
    const long = new Uint8Array(44 + 2 ** 26 + 2);
    long.set(wav([], { bits: 8, dataSize: 2 ** 26 + 2 }));
    expect(() => readWav(long)).toThrow(LimitError);
    const wide = wav(Array(257).fill(5), { channels: 257 });
    expect(() => readWav(wide)).toThrow(LimitError);
    expect(values(readWav(wide, { track: 256 }))).toEqual([[5]]);
  });
});
