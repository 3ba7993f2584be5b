import { indices } from "../../math/integers.ts";
import { type Code, control, type Func, func, i32, i32x4, kernelModule, type Local, v128 } from "../../wasm/code.ts";
import { OnesCounter, togglePairs } from "./counting.ts";
import { dispatcher, evaluation, rowOffsets, Step, stepKinds, widestStep } from "./steps.ts";

/**
 * One fixed module evaluates every netlist, so loading a circuit costs no compilation. A node's slot holds `rows`
 * vectors of 128 bits, which spreads the cost of fetching a gate over 2,048 evaluations.
 *
 * To count toggles, each bit of a vector takes a run of 16 consecutive operations, one in each row, and an extra last row holds
 * the operation before the run. A toggle is then a difference between neighbouring rows.
 */
export const vectorBits = 128;
export const rows = 16;
export const blockSize = vectorBits * rows;
export const slotBytes = 16 * (rows + 1);

/** All addresses count bytes. */
export interface Kernels {
  /** These evaluate the program that starts at address 0: on one row, on all, or on all with their toggles, which it returns. */
  runRow(end: number): void;
  runBlock(end: number): void;
  runCounting(end: number, scratch: number): number;
  /** Between a column of words, and the slots that a table of 32 addresses gives for its bits. `scratch` is a row. */
  slice(column: number, slots: number, rowCount: number, scratch: number): void;
  unslice(column: number, slots: number, rowCount: number): void;
  /** These fill a column with the words of a table that every `stride`th index picks: along one row, or in runs. */
  lookUpRow(column: number, table: number, picks: number, stride: number, end: number): void;
  lookUpRuns(column: number, table: number, picks: number, stride: number, end: number, previous: number): void;
  /** These go the other way, where the masked bits differ. They list the indices of those words, and return the list's end. */
  correctRow: Correct;
  correctRuns: Correct;
}

type Correct = (
  column: number,
  table: number,
  picks: number,
  stride: number,
  end: number,
  mask: number,
  list: number,
) => number;

function runner(rowCount: number): Func {
  return func([1], (declare, end) => evaluation(declare, [...declare("i32", 1), end], "results", rowOffsets(rowCount)));
}

function counter(): Func {
  return func([2], (declare, end, scratch) => {
    const [pc, surplus] = declare("i32", 2);
    const [even, between, odd] = indices(3).map(() => declare("v128", widestStep));
    const pairs = new OnesCounter(declare, scratch);

    const program = dispatcher(declare, [pc, end], "results", ({ kind, run }) => {
      if (kind === stepKinds[Step.not]) return rowOffsets(rows + 1).map((offset) => run(offset, even));
      const vectors = indices(rows / 2).flatMap((pair) => {
        const [before, after] = pair % 2 === 0 ? [even, odd] : [odd, even];
        const [first, ...others] = togglePairs(kind, [before, between, after]);
        return [[run(32 * pair, between), run(32 * pair + 16, after), first], ...others];
      });
      // The runs follow each other, so a gate starts at the lowest bit of the first vector and ends at the highest of the last.
      const starts = kind.lone.map((value) => control.advance(surplus, i32.and(i32x4.lane(even[value], 0), 1)));
      const ends = kind.lone.map((value) =>
        control.advance(surplus, i32.shiftRightSigned(i32x4.lane(even[value], 3), 31)),
      );
      return [run(16 * rows, even), starts, pairs.add(vectors), ends];
    });
    return [program, control.return(i32.add(i32.shiftLeft(pairs.result(), 1), surplus))];
  });
}

/** Swaps the off-diagonal quarters of bit matrices, between the vectors whose places in a list differ by `apart`. */
function swapQuarters(vectors: readonly Local[], apart: number, bits: number, spare: Local): Code {
  const mask = i32x4.splat(0xffffffff / (2 ** bits + 1));
  return indices(vectors.length)
    .filter((row) => (row & apart) === 0)
    .map((row) => {
      const [upper, lower] = [vectors[row], vectors[row + apart]];
      return [
        spare.set(v128.and(v128.xor(i32x4.shiftRight(upper, bits), lower), mask)),
        lower.set(v128.xor(lower, spare)),
        upper.set(v128.xor(upper, i32x4.shiftLeft(spare, bits))),
      ];
    });
}

/**
 * Transposes four 32×32 bit matrices at once, by swapping ever smaller quarters. Their 32 vectors would not fit the
 * processor's registers, so they go through twice, a few at a time.
 */
function slicer(direction: "in" | "out"): Func {
  return func([4], (declare, column, slots, rowCount, scratch) => {
    const [offset] = declare("i32", 1);
    const [spare, ...vectors] = declare("v128", 9);
    type Place = (row: number) => [address: Code, offset: number];
    const inColumn: Place = (row) => [column, 16 * row];
    const inScratch: Place = (row) => [direction === "in" ? scratch : column, 16 * row];
    const inSlot: Place = (row) => [i32.add(i32.load(slots, 4 * row), offset), 0];
    /** Takes rows that are `stride` apart through all the swaps among them. */
    const pass = (from: Place, to: Place, first: number, stride: number, count: number): Code => {
      const group = vectors.slice(0, count);
      return [
        group.map((vector, at) => vector.set(v128.load(...from(first + stride * at)))),
        [4, 2, 1].filter((apart) => apart < count).map((apart) => swapQuarters(group, apart, stride * apart, spare)),
        group.map((vector, at) => v128.store(...to(first + stride * at), vector)),
      ];
    };
    const [source, target] = direction === "in" ? [inColumn, inSlot] : [inSlot, inColumn];
    return control.stepping(offset, 16, i32.shiftLeft(rowCount, 4), [
      indices(8).map((first) => pass(source, inScratch, first, 8, 4)),
      indices(4).map((eight) => pass(inScratch, target, 8 * eight, 1, 8)),
      control.advance(column, 4 * vectorBits),
    ]);
  });
}

/** Goes down each run in turn. `visit` is given the offset of a word from the top of its run. */
function alongRuns([column, picks, stride, end]: Local[], depth: number, visit: (offset: number) => Code): Code {
  const run = indices(depth).map((row) => [visit(4 * vectorBits * row), control.advance(picks, stride)]);
  return control.repeat([run, control.advance(column, 4)], i32.below(picks, end));
}

function lookUp(depth: number): Func {
  return func([6], (_, column, table, picks, stride, end, previous) =>
    alongRuns([column, picks, stride, end], depth, (offset) => [
      offset === 0 && depth > 1 ? i32.store(column, 4 * blockSize, previous) : [],
      previous.set(i32.load(i32.element(table, i32.load(picks)))),
      i32.store(column, offset, previous),
    ]),
  );
}

function corrector(depth: number): Func {
  return func([7], (declare, column, table, picks, stride, end, mask, list) => {
    const [address] = declare("i32", 1);
    const visit = (offset: number): Code => [
      address.set(i32.element(table, i32.load(picks))),
      control.when(i32.and(i32.xor(i32.load(address), i32.load(column, offset)), mask), [
        i32.store(address, 0, i32.load(column, offset)),
        i32.store(list, 0, i32.load(picks)),
        control.advance(list, 4),
      ]),
    ];
    return [alongRuns([column, picks, stride, end], depth, visit), control.return(list)];
  });
}

export const kernelsOn = kernelModule<Kernels>(() => ({
  runRow: runner(1),
  runBlock: runner(rows),
  runCounting: counter(),
  slice: slicer("in"),
  unslice: slicer("out"),
  lookUpRow: lookUp(1),
  lookUpRuns: lookUp(rows),
  correctRow: corrector(1),
  correctRuns: corrector(rows),
}));
