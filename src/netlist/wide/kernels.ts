import { type Code, control, type Func, i32, local, moduleBytes, v128 } from "./wasm.ts";

/**
 * One fixed module evaluates every netlist, so loading a circuit costs no compilation. A node's slot holds `rows`
 * vectors of 128 lanes, which spreads the cost of fetching a gate over 2,048 evaluations.
 *
 * To count toggles, each lane takes a run of 16 consecutive operations, one in each row, and an extra first row holds
 * the operation before the run. The toggles are then the XOR of neighbouring rows.
 */
export const [lanes, rows] = [128, 16];
export const blockSize = lanes * rows;
export const slotBytes = 16 * (rows + 1);

/** A step of a program is five words: one of these, the addresses of three operands, and that of the result. */
export const Step = { and: 0, or: 1, andNot: 2, xor: 3, mux: 4, not: 5 } as const;
export const stepWords = 5;

type Kernel = (first: number, second: number, third: number) => number;

export interface Kernels {
  /** (program, end): evaluates one row, all rows, or all rows with their toggles, which it returns. */
  readonly runRow: Kernel;
  readonly runBlock: Kernel;
  readonly runCounting: Kernel;
  /** (column, table, rowCount): between a column of words and the slots that a table of 32 addresses gives for its bits. */
  readonly slice: Kernel;
  readonly unslice: Kernel;
  /** The same, in the order that counting needs. */
  readonly sliceRuns: Kernel;
  readonly unsliceRuns: Kernel;
  /** (column, table, indices): fills a whole column with the words of a table that a list of indices picks. */
  readonly lookUp: Kernel;
  /** The same arguments: the bits in which the column differs from those words anywhere. */
  readonly compare: Kernel;
}

const { get, set, tee } = local;
const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
const advance = (index: number, by: number): Code => tee(index, i32.add(get(index), i32.const(by)));

function runner(rowCount: number, counting: boolean): Func {
  const [pc, end, kind, a, b, c, out] = count(7);
  const [total, ...vectors] = count(17).map((index) => 7 + index);
  const [weights, carries, [previous, current, partial]] = [
    vectors.slice(0, 4),
    vectors.slice(4, 13),
    vectors.slice(13),
  ];
  const operations = [v128.and, v128.or, v128.andNot, v128.xor, v128.select, v128.not];
  const cases = operations.map((operation) =>
    count(rowCount).map((row) => {
      const [x, y, z] = [a, b, c].map((operand) => v128.load(get(operand), 16 * row));
      return v128.store(get(out), 16 * row, operation(x, y, z));
    }),
  );

  // Harley and Seal's population count: a tree of carry-save adders leaves one vector in 16 to be counted bit by bit.
  const changes = (level: number, first: number, into: number): Code => {
    if (level === 0) {
      return [
        set(into, v128.xor(get(previous), tee(current, v128.load(get(out), 16 * (first + 1))))),
        set(previous, get(current)),
      ];
    }
    const [left, right, weight] = [carries[2 * level - 2], carries[2 * level - 1], weights[level - 1]];
    return [
      changes(level - 1, first, left),
      changes(level - 1, first + 2 ** (level - 1), right),
      set(
        into,
        v128.or(v128.and(get(weight), get(left)), v128.and(tee(partial, v128.xor(get(weight), get(left))), get(right))),
      ),
      set(weight, v128.xor(get(partial), get(right))),
    ];
  };
  const sixteens = carries[8];
  const toggles = control.when(i32.below(get(kind), i32.const(Step.not)), [
    set(previous, v128.load(get(out), 0)),
    changes(4, 0, sixteens),
    set(total, v128.add(get(total), v128.countOnes(get(sixteens)))),
  ]);
  const sum = weights.reduceRight<Code>(
    (higher, weight) => v128.add(v128.shiftLeft(higher, 1), v128.countOnes(get(weight))),
    get(total),
  );

  const step = [
    [kind, a, b, c, out].map((index, word) => set(index, i32.load(get(pc), 4 * word))),
    control.choose(get(kind), cases),
    counting ? toggles : [],
  ];
  return {
    words: 4,
    vectors: 17,
    body: [
      control.repeat(step, i32.below(advance(pc, 4 * stepWords), get(end))),
      counting
        ? [
            set(total, sum),
            count(4)
              .map((lane) => v128.lane(get(total), lane))
              .reduce((x, y) => i32.add(x, y)),
          ]
        : i32.const(0),
    ],
  };
}

/** Transposes four 32×32 bit matrices at once, by swapping ever smaller quarters. It is its own inverse. */
function transposition(matrix: readonly number[], spare: number): Code {
  return [16, 8, 4, 2, 1].map((distance) => {
    const mask = v128.splat(0xffffffff / (2 ** distance + 1));
    return count(32)
      .filter((row) => (row & distance) === 0)
      .map((row) => {
        const [upper, lower] = [matrix[row], matrix[row + distance]];
        return [
          set(spare, v128.and(v128.xor(v128.shiftRight(get(upper), distance), get(lower)), mask)),
          set(lower, v128.xor(get(lower), get(spare))),
          set(upper, v128.xor(get(upper), v128.shiftLeft(get(spare), distance))),
        ];
      });
  });
}

function slicer(direction: "in" | "out", inRuns: boolean): Func {
  const [column, table, rowCount, rowOffset, row, spare] = count(6);
  const matrix = count(32).map((index) => 6 + index);
  const runStarts = (group: number): number[] => count(4).map((lane) => 4 * rows * (4 * group + lane));
  const slot = (bit: number): Code => i32.add(i32.load(get(table), 4 * bit), get(rowOffset));
  const read = matrix.map((vector, index) => {
    if (direction === "out") return set(vector, v128.load(slot(index), 0));
    return set(vector, inRuns ? v128.gather(get(column), runStarts(index)) : v128.load(get(column), 16 * index));
  });
  const write = matrix.map((vector, index) => {
    if (direction === "in") return v128.store(slot(index), 0, get(vector));
    return inRuns
      ? v128.scatter(get(column), runStarts(index), get(vector))
      : v128.store(get(column), 16 * index, get(vector));
  });
  const next = [
    set(column, i32.add(get(column), i32.const(inRuns ? 4 : 4 * lanes))),
    set(rowOffset, i32.add(get(rowOffset), i32.const(16))),
  ];
  return {
    words: 2,
    vectors: 33,
    body: [
      // The row of predecessors has no results of its own to read.
      set(rowOffset, i32.const(inRuns && direction === "out" ? 16 : 0)),
      control.repeat([read, transposition(matrix, spare), write, next], i32.below(advance(row, 1), get(rowCount))),
      i32.const(0),
    ],
  };
}

function indexer(comparing: boolean): Func {
  const [column, table, indices, end, differences] = count(5);
  const unrolled = 8;
  const steps = count(unrolled).map((step) => {
    const word = i32.load(i32.add(get(table), i32.shiftLeft(i32.load(get(indices), 4 * step), 2)), 0);
    if (!comparing) return i32.store(get(column), 4 * step, word);
    return set(differences, i32.or(get(differences), i32.xor(word, i32.load(get(column), 4 * step))));
  });
  const next = set(indices, i32.add(get(indices), i32.const(4 * unrolled)));
  return {
    words: 2,
    vectors: 0,
    body: [
      set(end, i32.add(get(column), i32.const(4 * blockSize))),
      control.repeat([steps, next], i32.below(advance(column, 4 * unrolled), get(end))),
      get(differences),
    ],
  };
}

let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  const bytes = moduleBytes({
    runRow: runner(1, false),
    runBlock: runner(rows, false),
    runCounting: runner(rows + 1, true),
    slice: slicer("in", false),
    unslice: slicer("out", false),
    sliceRuns: slicer("in", true),
    unsliceRuns: slicer("out", true),
    lookUp: indexer(false),
    compare: indexer(true),
  });
  return typeof WebAssembly === "object" && WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null;
}

export function hasSimd(): boolean {
  if (compiled === undefined) compiled = compile();
  return compiled !== null;
}

export function kernelsOn(memory: WebAssembly.Memory): Kernels {
  if (!hasSimd()) throw new RangeError("this host has no WebAssembly SIMD");
  return new WebAssembly.Instance(compiled as WebAssembly.Module, { host: { memory } }).exports as unknown as Kernels;
}
