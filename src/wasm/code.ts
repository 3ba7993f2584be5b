import { indices } from "../math/integers.ts";
import { memoised } from "../support/memo.ts";

/** Just enough of WebAssembly's binary format to write kernels as expression trees. */
export type Code = readonly (number | Code)[];

/** Where a word is expected, a number stands for that constant. */
export type Word = Code | number;

/** As code, a local reads its value. */
export type Local = Code & { set(value: Word): Code };

const types = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
export type Type = keyof typeof types;

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

function bytesOf(code: Code, bytes: number[] = []): number[] {
  for (let index = 0; index < code.length; index++) {
    const part = code[index];
    if (typeof part === "number") bytes.push(part);
    else bytesOf(part, bytes);
  }
  return bytes;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((character) => [character.charCodeAt(0)]));
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const word = (value: Word): Code => (typeof value === "number" ? [0x41, signed(value | 0)] : value);

function sized(code: Code): Code {
  const bytes = bytesOf(code);
  return [unsigned(bytes.length), bytes];
}

function unary(...opcode: Code): (a: Word) => Code {
  return (a) => [word(a), opcode];
}

function binary(...opcode: Code): (a: Word, b: Word) => Code {
  return (a, b) => [word(a), word(b), opcode];
}

function load(...opcode: Code): (address: Word, offset?: number) => Code {
  return (address, offset = 0) => [word(address), opcode, 0, unsigned(offset)];
}

function store(...opcode: Code): (address: Word, offset: number, value: Word) => Code {
  return (address, offset, value) => [word(address), word(value), opcode, 0, unsigned(offset)];
}

export const i32 = {
  load: load(0x28),
  store: store(0x36),
  /** By the number of bytes. Loads are sign-extended. */
  loads: { 1: load(0x2c), 2: load(0x2e), 4: load(0x28) },
  stores: { 1: store(0x3a), 2: store(0x3b), 4: store(0x36) },
  add: binary(0x6a),
  sub: binary(0x6b),
  and: binary(0x71),
  or: binary(0x72),
  xor: binary(0x73),
  shiftLeft: binary(0x74),
  shiftRight: binary(0x76),
  trailingZeros: unary(0x68),
  shiftRightSigned: binary(0x75),
  rotateRight: binary(0x78),
  mul: binary(0x6c),
  equal: binary(0x46),
  less: binary(0x48),
  below: binary(0x49),
  /** The address of a word in a table. */
  element: (table: Word, index: Word): Code => i32.add(table, i32.shiftLeft(index, 2)),
};

const real = (value: Code | number): Code =>
  typeof value === "number" ? [0x44, ...new Uint8Array(Float64Array.of(value).buffer)] : value;

function arithmetic(opcode: number): (a: Code | number, b: Code | number) => Code {
  return (a, b) => [real(a), real(b), opcode];
}

export const f64 = {
  const: real,
  load: load(0x2b),
  store: store(0x39),
  add: arithmetic(0xa0),
  sub: arithmetic(0xa1),
  mul: arithmetic(0xa2),
  div: arithmetic(0xa3),
  min: arithmetic(0xa4),
  max: arithmetic(0xa5),
  equal: arithmetic(0x61),
  less: arithmetic(0x63),
  atMost: arithmetic(0x65),
  abs: unary(0x99),
  floor: unary(0x9c),
  fromSigned: unary(0xb7),
  fromUnsigned: unary(0xb8),
  /** Of an integer below 2^63 in magnitude. */
  lowWord: unary(0xb0, 0xa7),
};

export const v128 = {
  load: load(simd(0x00)),
  store: store(simd(0x0b)),
  not: unary(simd(0x4d)),
  and: binary(simd(0x4e)),
  andNot: binary(simd(0x4f)),
  or: binary(simd(0x50)),
  xor: binary(simd(0x51)),
  select: (high: Code, low: Code, select: Code): Code => [high, low, select, simd(0x52)],
  /** Four of the eight words of two vectors. */
  pick: (a: Code, b: Code, words: readonly number[]): Code => [
    [a, b, simd(0x0d)],
    words.map((index) => [0, 1, 2, 3].map((byte) => 4 * index + byte)),
  ],
};

export const i32x4 = {
  splat: unary(simd(0x11)),
  lane: (value: Code, lane: number): Code => [value, simd(0x1b), lane],
  shiftLeft: binary(simd(0xab)),
  shiftRight: binary(simd(0xad)),
  add: binary(simd(0xae)),
  equal: binary(simd(0x37)),
  below: binary(simd(0x3a)),
  /** The top bit of each word. */
  signs: unary(simd(0xa4)),
  countOnes: unary(simd(0x62), simd(0x7d), simd(0x7f)),
};

export const f64x2 = {
  splat: (value: Code | number): Code => [real(value), simd(0x14)],
  /** Two signed words from memory. */
  loadWords: (address: Word, offset = 0): Code => [load(simd(0x5d))(address, offset), simd(0xfe)],
  add: binary(simd(0xf0)),
  sub: binary(simd(0xf1)),
  mul: binary(simd(0xf2)),
  div: binary(simd(0xf3)),
  floor: unary(simd(0x75)),
  nearest: unary(simd(0x94)),
  equal: binary(simd(0x47)),
  less: binary(simd(0x49)),
};

export const control = {
  /** Runs the body at least once. */
  repeat: (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, 0x0b],
  when: (condition: Code, body: Code): Code => [condition, 0x04, 0x40, body, 0x0b],
  either: (condition: Code, body: Code, otherwise: Code): Code => [condition, 0x04, 0x40, body, 0x05, otherwise, 0x0b],
  /** Runs the body. If that meets a `guard` whose condition fails, which may not be nested, runs the fallback instead of the rest. */
  attempt: (body: Code, fallback: Code): Code => [0x02, 0x40, 0x02, 0x40, body, 0x0c, 1, 0x0b, fallback, 0x0b],
  guard: (condition: Word): Code => [word(condition), 0x45, 0x0d, 0],
  /** Calls the module's `Host`. */
  callHost: (site: number, reals: readonly Code[]): Code => [
    word(site),
    indices(3).map((at) => reals[at] ?? real(0)),
    0x10,
    0,
  ],
  /** Runs the case that `index` picks. */
  choose: (index: Code, cases: readonly Code[]): Code => [
    [...cases, 0].map(() => [0x02, 0x40]),
    [index, 0x0e, list(cases.slice(1).map((_, depth) => [depth])), cases.length - 1],
    cases.map((body, depth) => [0x0b, body, 0x0c, cases.length - 1 - depth]),
    0x0b,
  ],
  return: unary(0x0f),
  advance: (local: Local, by: Word): Code => local.set(i32.add(local, by)),
  /** Runs the body at least once, and moves `at` on by a step each time until it reaches the end. */
  stepping: (at: Local, step: Word, end: Word, body: Code): Code =>
    control.repeat([body, control.advance(at, step)], i32.below(at, end)),
};

export interface Func {
  readonly type: Code;
  readonly code: Code;
}

/** Makes new locals, which start at zero. */
export type Declare = (type: Type, count: number) => Local[];

/** A function that returns a word, which is 0 unless it says otherwise. A number stands for so many word parameters. */
export function func(head: readonly (Type | number)[], body: (declare: Declare, ...parameters: Local[]) => Code): Func {
  const parameters = head.flatMap((type) => (typeof type === "number" ? new Array<Type>(type).fill("i32") : type));
  const groups: Code[] = [];
  let locals = 0;
  const local = (): Local => {
    const index = unsigned(locals++);
    return Object.assign([0x20, index], { set: (value: Word): Code => [word(value), 0x21, index] });
  };
  const declare: Declare = (type, count) => {
    groups.push([unsigned(count), types[type]]);
    return Array.from({ length: count }, local);
  };
  const code = body(declare, ...parameters.map(local));
  return {
    type: [0x60, list(parameters.map((type) => [types[type]])), 1, types.i32],
    code: sized([list(groups), code, word(0), 0x0b]),
  };
}

/** What a module can call in JavaScript. */
export type Host = (site: number, a: number, b: number, c: number) => unknown;

/** A module that exports these functions. It imports its memory, and perhaps a `Host`. */
function moduleBytes(functions: Readonly<Record<string, Func>>, hasHost = false): Uint8Array<ArrayBuffer> {
  const all = Object.entries(functions);
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const hostType = func(["i32", "f64", "f64", "f64"], () => []).type;
  const imported = hasHost ? [[name("host"), name("call"), 0, all.length]] : [];
  // biome-ignore format: one section a line
  return Uint8Array.from(bytesOf([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [...all.map(([, { type }]) => type), hostType]),
    section(2, [[name("host"), name("memory"), 2, 0, 0], ...imported]),
    section(3, all.map((_, index) => [index])),
    section(7, all.map(([exported], index) => [name(exported), 0, imported.length + index])),
    section(10, all.map(([, { code }]) => code)),
    // The functions' names, for profilers.
    [0, sized([name("name"), section(1, all.map(([exported], index) => [imported.length + index, name(exported)]))])],
  ]));
}

/** Compiles a function without parameters, to work on one memory. */
export function compile(block: Func, memory: WebAssembly.Memory, call: Host): () => void {
  const compiled = new WebAssembly.Module(moduleBytes({ block }, true));
  return new WebAssembly.Instance(compiled, { host: { memory, call } }).exports.block as () => void;
}

let isAble: boolean | undefined;

/** A host may lack WebAssembly or its SIMD, forbid compiling it, or limit the address space that a memory reserves. */
export function hasSimd(): boolean {
  if (isAble !== undefined) return isAble;
  const probe = func([], () => control.return(i32x4.signs(i32x4.splat(0))));
  try {
    compile(probe, new WebAssembly.Memory({ initial: 1 }), () => {})();
    isAble = true;
  } catch {
    isAble = false;
  }
  return isAble;
}

/** Returns a function that sets these kernels to work on a memory. They are written and compiled when it is first called. */
export function kernelModule<Kernels>(
  write: () => Record<keyof Kernels, Func>,
): (memory: WebAssembly.Memory) => Kernels {
  let compiled: WebAssembly.Module | undefined;
  // V8 calls WebAssembly most quickly from a place that always calls the same instance.
  const instances = new WeakMap<WebAssembly.Memory, Kernels>();
  return (memory) =>
    memoised(instances, memory, () => {
      compiled ??= new WebAssembly.Module(moduleBytes(write()));
      // Each instance's own object has a new shape, for which V8 would compile the callers again.
      const { exports } = new WebAssembly.Instance(compiled, { host: { memory } });
      return Object.fromEntries(Object.entries(exports)) as Kernels;
    });
}
