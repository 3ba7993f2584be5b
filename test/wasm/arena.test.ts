import { expect, test } from "vitest";
import { LimitError } from "../../src/support/errors.ts";
import { Arena } from "../../src/wasm/arena.ts";

test("an arena grows to hold what is asked of it, and its arrays do not overlap", () => {
  const arrays = Arena.fitting((arena) => [
    arena.words(100_000),
    arena.bottom(50_000),
    arena.bytes(3),
    arena.doubles(70_000),
  ]);
  for (const [index, array] of arrays.entries()) array.fill(index + 1);
  expect(arrays.map((array) => [array.length, ...new Set(array)])).toEqual([
    [100_000, 1],
    [50_000, 2],
    [3, 3],
    [70_000, 4],
  ]);
});

test("once it is built, an arena refuses what it has no room for", () => {
  const arena = Arena.fitting((empty) => empty);
  arena.bottom(8192);
  arena.words(8192);
  expect(() => arena.bytes(1)).toThrow(RangeError);
});

test("more than a WebAssembly memory can hold is a limit, not a crash", () => {
  expect(() => Arena.fitting((arena) => arena.doubles(2 ** 29))).toThrow(LimitError);
});

test("a released arena's memory serves once more, and is all zeros again", () => {
  const first = Arena.fitting((empty) => empty);
  for (const words of [first.bottom(10), first.words(100)]) words.fill(-1);
  first.release();
  const [second, third] = [0, 1].map(() => Arena.fitting((empty) => empty));
  expect([second.memory === first.memory, third.memory === first.memory]).toEqual([true, false]);
  expect(second.bytes(second.memory.buffer.byteLength).every((byte) => byte === 0)).toBe(true);
});
