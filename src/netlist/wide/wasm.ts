/** Just enough of WebAssembly's binary format to write the kernels as expression trees. */
export type Code = readonly (number | Code)[];

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

function bytesOf(code: Code, bytes: number[] = []): number[] {
  for (const part of code) {
    if (typeof part === "number") bytes.push(part);
    else bytesOf(part, bytes);
  }
  return bytes;
}

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector([...text].map((character) => [character.charCodeAt(0)]));
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const place = (offset: number): Code => [0, unsigned(offset)];

function sized(code: Code): Code {
  const bytes = bytesOf(code);
  return [unsigned(bytes.length), bytes];
}

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number, value: Code): Code => [value, 0x21, unsigned(index)],
  tee: (index: number, value: Code): Code => [value, 0x22, unsigned(index)],
};

export const i32 = {
  const: (value: number): Code => [0x41, signed(value | 0)],
  load: (address: Code, offset: number): Code => [address, 0x28, place(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, 0x36, place(offset)],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  or: (a: Code, b: Code): Code => [a, b, 0x72],
  xor: (a: Code, b: Code): Code => [a, b, 0x73],
  shiftLeft: (a: Code, count: number): Code => [a, i32.const(count), 0x74],
  below: (a: Code, b: Code): Code => [a, b, 0x49],
};

export const v128 = {
  load: (address: Code, offset: number): Code => [address, simd(0x00), place(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, simd(0x0b), place(offset)],
  /** Four words from four places. */
  gather: (address: Code, [first, ...others]: readonly number[]): Code =>
    others.reduce<Code>(
      (partial, offset, lane) => [address, partial, simd(0x56), place(offset), lane + 1],
      [address, simd(0x5c), place(first)],
    ),
  scatter: (address: Code, offsets: readonly number[], value: Code): Code =>
    offsets.map((offset, lane) => [address, value, simd(0x5a), place(offset), lane]),
  splat: (word: number): Code => [i32.const(word), simd(0x11)],
  lane: (value: Code, lane: number): Code => [value, simd(0x1b), lane],
  not: (a: Code): Code => [a, simd(0x4d)],
  and: (a: Code, b: Code): Code => [a, b, simd(0x4e)],
  andNot: (a: Code, b: Code): Code => [a, b, simd(0x4f)],
  or: (a: Code, b: Code): Code => [a, b, simd(0x50)],
  xor: (a: Code, b: Code): Code => [a, b, simd(0x51)],
  select: (high: Code, low: Code, select: Code): Code => [high, low, select, simd(0x52)],
  /** These work on each of the four words. */
  shiftLeft: (a: Code, count: number): Code => [a, i32.const(count), simd(0xab)],
  shiftRight: (a: Code, count: number): Code => [a, i32.const(count), simd(0xad)],
  add: (a: Code, b: Code): Code => [a, b, simd(0xae)],
  countOnes: (a: Code): Code => [a, simd(0x62), simd(0x7d), simd(0x7f)],
};

export const control = {
  /** Runs the body at least once. */
  repeat: (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, 0x0b],
  when: (condition: Code, body: Code): Code => [condition, 0x04, 0x40, body, 0x0b],
  /** Runs the case that `index` picks. */
  choose: (index: Code, cases: readonly Code[]): Code => [
    [...cases, 0].map(() => [0x02, 0x40]),
    [index, 0x0e, vector(cases.slice(1).map((_, depth) => [depth])), cases.length - 1],
    cases.map((body, depth) => [0x0b, body, 0x0c, cases.length - 1 - depth]),
    0x0b,
  ],
};

/** Every function takes three words and returns one. Its locals are those three, then `words`, then `vectors`. */
export interface Func {
  readonly words: number;
  readonly vectors: number;
  readonly body: Code;
}

/** A module that imports its memory as `host.memory`, and exports these functions. */
export function moduleBytes(functions: Readonly<Record<string, Func>>): Uint8Array<ArrayBuffer> {
  const [word, wide] = [0x7f, 0x7b];
  const all = Object.entries(functions);
  const section = (id: number, items: readonly Code[]): Code => [id, sized(vector(items))];
  return Uint8Array.from(
    bytesOf([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [[0x60, 3, word, word, word, 1, word]]),
      section(2, [[name("host"), name("memory"), 2, 0, 0]]),
      section(
        3,
        all.map(() => [0]),
      ),
      section(
        7,
        all.map(([exported], index) => [name(exported), 0, index]),
      ),
      section(
        10,
        all.map(([, { words, vectors, body }]) => sized([2, words, word, vectors, wide, body, 0x0b])),
      ),
    ]),
  );
}
