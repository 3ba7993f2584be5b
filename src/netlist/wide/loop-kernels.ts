import { indices } from "../../math/integers.ts";
import { memoised } from "../../support/memo.ts";
import { type Code, control, type Func, func, i32, i32x4, kernelModule, type Local, v128 } from "../../wasm/code.ts";
import { OnesCounter, togglePairs } from "./counting.ts";
import { vectorBits } from "./kernels.ts";
import { dispatcher, evaluation, rowOffsets, Step, stepKinds, widestStep } from "./steps.ts";

/**
 * Kernels for a netlist whose output is its next input. Time then goes from one call to the next, and a slot's rows
 * are copies of the netlist. A slot has two halves, one for even steps and one for odd, so that the two steps before
 * the present one are at hand to count toggles against. All addresses count bytes, and no list may be empty.
 */
export interface LoopKernels {
  /** These evaluate a program into one half. The last does so into the even half, and returns the `togglePairs` of two steps. */
  runEven(program: number, end: number): void;
  runOdd(program: number, end: number): void;
  runCounting(program: number, end: number, scratch: number): number;
  /** The ones in the even halves of a list of slots. */
  countOnes(slots: number, end: number, scratch: number): number;
  /** For each pair of addresses in a list, copies a vector from the first to the second, each moved by its offset. */
  copy(pairs: number, end: number, fromOffset: number, toOffset: number): void;
  /** The same, but to every row. */
  spread(pairs: number, end: number, fromOffset: number, toOffset: number): void;
  /**
   * For each pair of slots, fills one half of the second. Where a bit of the vector at `mask` is 1 it comes from the
   * other half of the first, and elsewhere from its own other half.
   */
  feedBack(pairs: number, end: number, fromHalf: number, toHalf: number, mask: number): void;
  /**
   * Goes along a chain of taps, each of which names one bit of a slot. Puts a word into that bit of each slot of a
   * list, lowest first, and leaves what was there in `taken`, under the tap's number. The chain starts at tap `first`.
   */
  exchange(slots: number, end: number, half: number, taps: number, first: number, word: number, taken: number): void;
  /** Fills words with the masked words of a table that some indices pick. Returns the bits in which any has changed. */
  gather(words: number, table: number, picks: number, end: number, mask: number): number;
  /** Packs each word with those `stride` bytes on, and so on: `count` in all, of `width` bits each. It works in fours. */
  pack(packed: number, words: number, end: number, stride: number, width: number, count: number): void;
  /** Fills four rows of a column. Each of 128 indices picks four consecutive words of a table, one for each row. */
  lookUpFours(column: number, table: number, picks: number): void;
}

/** The words of a tap: the number of the next or -1, the offset of a word in a half, and a bit of that word. */
export const Tap = { next: 0, offset: 1, bit: 2 } as const;
export const tapWords = 3;

/**
 * From a slot's even half to its odd one. Even halves lie together, and so do odd ones, since a step that writes only
 * half of each line of slots could use only half of the processor's cache.
 */
export const oddHalf = 2 ** 15 + 2 ** 11;

function runner(rows: number, half: number): Func {
  const offsets = rowOffsets(rows).map((offset) => half + offset);
  return func([2], (declare, pc, end) => evaluation(declare, [pc, end], "values", offsets));
}

function counter(rows: number): Func {
  return func([3], (declare, pc, end, scratch) => {
    const [before, between, after] = indices(3).map(() => declare("v128", widestStep));
    const pairs = new OnesCounter(declare, scratch);
    const program = dispatcher(declare, [pc, end], "values", ({ kind, targets, evaluate, run }) => {
      const offsets = rowOffsets(rows);
      if (kind === stepKinds[Step.not]) return offsets.map((offset) => run(offset, after));
      const vectors = offsets.flatMap((offset) => {
        const [first, ...others] = togglePairs(kind, [before, between, after], (value) => [
          before[value].set(v128.load(targets[value], offset)),
          between[value].set(v128.load(targets[value], oddHalf + offset)),
          v128.store(targets[value], offset, after[value]),
        ]);
        return [[evaluate(offset, after), first], ...others];
      });
      return pairs.add(vectors);
    });
    return [program, control.return(pairs.result())];
  });
}

function countOnes(rows: number): Func {
  return func([3], (declare, slots, end, scratch) => {
    const [slot] = declare("i32", 1);
    const ones = new OnesCounter(declare, scratch);
    const add = [slot.set(i32.load(slots)), ones.add(rowOffsets(rows).map((offset) => v128.load(slot, offset)))];
    return [control.stepping(slots, 4, end, add), control.return(ones.result())];
  });
}

function moved(pairs: Local, which: number, offset: Local): Code {
  return i32.add(i32.load(pairs, 4 * which), offset);
}

function copy(rows: number): Func {
  return func([4], (declare, pairs, end, from, to) => {
    const [[target], [vector]] = [declare("i32", 1), declare("v128", 1)];
    return control.stepping(pairs, 8, end, [
      [vector.set(v128.load(moved(pairs, 0, from))), target.set(moved(pairs, 1, to))],
      rowOffsets(rows).map((offset) => v128.store(target, offset, vector)),
    ]);
  });
}

function feedBack(rows: number): Func {
  return func([5], (declare, pairs, end, fromHalf, toHalf, mask) => {
    const [source, held, target] = declare("i32", 3);
    const [isLive] = declare("v128", 1);
    const chosen = (row: number): Code => v128.select(v128.load(source, 16 * row), v128.load(held, 16 * row), isLive);
    return [
      isLive.set(v128.load(mask)),
      control.stepping(pairs, 8, end, [
        [
          source.set(moved(pairs, 0, fromHalf)),
          held.set(moved(pairs, 1, fromHalf)),
          target.set(moved(pairs, 1, toHalf)),
        ],
        indices(rows).map((row) => v128.store(target, 16 * row, chosen(row))),
      ]),
    ];
  });
}

function exchange(): Func {
  return func([7], (declare, slots, end, half, taps, number, word, taken) => {
    const [tap, offset, bit, slot, address, contents, change, bits] = declare("i32", 8);
    const field = (index: number): Code => i32.load(tap, 4 * index);
    // The word goes round one place for each slot, and its lowest bit changes places with the slot's.
    const inSlot = [
      [address.set(moved(slot, 0, offset)), contents.set(i32.load(address))],
      change.set(i32.and(i32.xor(i32.shiftRight(contents, bit), bits), 1)),
      i32.store(address, 0, i32.xor(contents, i32.shiftLeft(change, bit))),
      bits.set(i32.rotateRight(i32.xor(bits, change), 1)),
    ];
    const atTap = [
      tap.set(i32.add(taps, i32.mul(number, 4 * tapWords))),
      [offset.set(i32.add(half, field(Tap.offset))), bit.set(field(Tap.bit)), slot.set(slots), bits.set(word)],
      control.stepping(slot, 4, end, inSlot),
      i32.store(i32.element(taken, number), 0, i32.rotateRight(bits, i32.shiftRight(i32.sub(slots, end), 2))),
      number.set(field(Tap.next)),
    ];
    return control.repeat(atTap, i32.less(-1, number));
  });
}

function gather(): Func {
  return func([5], (declare, words, table, picks, end, mask) => {
    const [word, changes] = declare("i32", 2);
    return [
      control.stepping(picks, 4, end, [
        word.set(i32.and(i32.load(i32.element(table, i32.load(picks))), mask)),
        changes.set(i32.or(changes, i32.xor(word, i32.load(words)))),
        [i32.store(words, 0, word), control.advance(words, 4)],
      ]),
      control.return(changes),
    ];
  });
}

function pack(): Func {
  return func([6], (declare, packed, words, end, stride, width, count) => {
    const [next] = declare("i32", 1);
    const [four] = declare("v128", 1);
    const shiftIn = [
      control.advance(next, i32.sub(0, stride)),
      four.set(v128.or(i32x4.shiftLeft(four, width), v128.load(next))),
    ];
    return control.stepping(words, 16, end, [
      [next.set(i32.add(words, i32.mul(count, stride))), four.set(i32x4.splat(0))],
      control.repeat(shiftIn, i32.below(words, next)),
      [v128.store(packed, 0, four), control.advance(packed, 16)],
    ]);
  });
}

function lookUpFours(): Func {
  return func([3], (declare, column, table, picks) => {
    const [end] = declare("i32", 1);
    const [words, mixed] = indices(2).map(() => declare("v128", 4));
    // Interleaving twice over transposes four vectors.
    const interleaved = (from: readonly Local[], at: number): Code =>
      v128.pick(from[at >> 1], from[2 + (at >> 1)], at % 2 === 0 ? [0, 4, 1, 5] : [2, 6, 3, 7]);
    return [
      end.set(i32.add(picks, 4 * vectorBits)),
      control.stepping(picks, 16, end, [
        words.map((vector, at) => vector.set(v128.load(i32.element(table, i32.load(picks, 4 * at))))),
        mixed.map((vector, at) => vector.set(interleaved(words, at))),
        indices(4).map((row) => v128.store(column, 4 * vectorBits * row, interleaved(mixed, row))),
        control.advance(column, 16),
      ]),
    ];
  });
}

const modules = new Map<number, (memory: WebAssembly.Memory) => LoopKernels>();

/** `rows` is a power of two. */
export function loopKernelsOn(memory: WebAssembly.Memory, rows: number): LoopKernels {
  const write = (): Record<keyof LoopKernels, Func> => ({
    runEven: runner(rows, 0),
    runOdd: runner(rows, oddHalf),
    runCounting: counter(rows),
    countOnes: countOnes(rows),
    copy: copy(1),
    spread: copy(rows),
    feedBack: feedBack(rows),
    exchange: exchange(),
    gather: gather(),
    pack: pack(),
    lookUpFours: lookUpFours(),
  });
  return memoised(modules, rows, () => kernelModule<LoopKernels>(write))(memory);
}
