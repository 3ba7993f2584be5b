import { indices } from "../../../math/integers.ts";
import { type Code, control, type Func, f64, f64x2, func, i32, i32x4, kernelModule, v128 } from "../../../wasm/code.ts";

/** The loops that visit every value or record of a window. All addresses count bytes, and no range may be empty. */
export interface Kernels {
  /**
   * Fills a plane with the code of each double: its residue plus `offset`, but for 0 and for the largest residue.
   * These two work in fours, and so may overrun by three.
   */
  guess(
    values: number,
    end: number,
    plane: number,
    modulus: number,
    offset: number,
    zero: number,
    largest: number,
  ): void;
  /** Fills a plane with the low word of each double times `scale`, rounded down. */
  limb(values: number, end: number, plane: number, scale: number): void;
  /** Writes the records of MACs in all channels, on the values at consecutive places. Their results are numbered on from `result`. */
  chain(records: number, end: number, left: number, right: number, accumulator: number, result: number): void;
  /** The same for a unit with one operand. It also copies the operands' exact values, which are the results' too. */
  passOn(records: number, end: number, operands: number, result: number, values: number, copies: number): void;
  /** Puts `code` in place of each 0 among the words of a plane that every `stride`th index picks. Returns how many. */
  replaceZeros(plane: number, picks: number, stride: number, end: number, code: number): number;
  /** The union of the sets of 16 in every `stride`th word, and above it that of their complements. */
  unite(sets: number, stride: number, end: number): number;
  /** Whether any of the words of a table that every `stride`th index picks is above a bound. */
  anyAbove(table: number, picks: number, stride: number, end: number, bound: number): number;
}

/** The low words of four integers from 0 up to 2^52. Adding 2^52 puts such a one in the low bits of its double. */
function lowWords(pairs: readonly Code[]): Code {
  const [first, second] = pairs.map((pair) => f64x2.add(pair, f64x2.splat(2 ** 52)));
  return v128.pick(first, second, [0, 2, 4, 6]);
}

function guess(): Func {
  return func([3, "f64", 3], (declare, values, end, plane, modulus, offset, zero, largest) => {
    const [moduli, reciprocals, lasts, offsets, zeros, largests, rest, residues] = declare("v128", 8);
    // Below 2^52, the quotient is off by less than 1/m, so the remainder is within m/2 + 1 of zero.
    const residuesOf = (pair: Code): Code => [
      rest.set(f64x2.sub(pair, f64x2.mul(f64x2.nearest(f64x2.mul(pair, reciprocals)), moduli))),
      f64x2.add(rest, v128.and(moduli, f64x2.less(rest, f64x2.splat(0)))),
    ];
    const unlessLargest = v128.select(largests, i32x4.add(residues, offsets), i32x4.equal(residues, lasts));
    return [
      [moduli.set(f64x2.splat(modulus)), reciprocals.set(f64x2.div(f64x2.splat(1), moduli))],
      lasts.set(lowWords(indices(2).map(() => f64x2.sub(moduli, f64x2.splat(1))))),
      [offsets.set(i32x4.splat(offset)), zeros.set(i32x4.splat(zero)), largests.set(i32x4.splat(largest))],
      control.stepping(values, 32, end, [
        residues.set(lowWords([0, 16].map((at) => residuesOf(v128.load(values, at))))),
        v128.store(plane, 0, v128.select(zeros, unlessLargest, i32x4.equal(residues, i32x4.splat(0)))),
        control.advance(plane, 16),
      ]),
    ];
  });
}

function limb(): Func {
  return func([3, "f64"], (declare, values, end, plane, scale) => {
    const [whole] = declare("v128", 1);
    const limbsOf = (pair: Code): Code => [
      whole.set(f64x2.floor(f64x2.mul(pair, f64x2.splat(scale)))),
      f64x2.sub(whole, f64x2.mul(f64x2.floor(f64x2.mul(whole, f64x2.splat(2 ** -32))), f64x2.splat(2 ** 32))),
    ];
    return control.stepping(values, 32, end, [
      v128.store(plane, 0, lowWords([0, 16].map((at) => limbsOf(v128.load(values, at))))),
      control.advance(plane, 16),
    ]);
  });
}

function chain(): Func {
  return func([6], (_, records, end, left, right, accumulator, result) =>
    control.stepping(records, 20, end, [
      [-1, result, i32.load(left), i32.load(right), accumulator].map((id, at) => i32.store(records, 4 * at, id)),
      [accumulator.set(result), control.advance(result, 1), control.advance(left, 4), control.advance(right, 4)],
    ]),
  );
}

function passOn(): Func {
  return func([6], (_, records, end, operands, result, values, copies) =>
    control.stepping(records, 12, end, [
      [-1, result, i32.load(operands)].map((id, at) => i32.store(records, 4 * at, id)),
      f64.store(copies, 0, f64.load(values)),
      [
        control.advance(result, 1),
        control.advance(operands, 4),
        control.advance(values, 8),
        control.advance(copies, 8),
      ],
    ]),
  );
}

function replaceZeros(): Func {
  return func([5], (declare, plane, picks, stride, end, code) => {
    const [count] = declare("i32", 1);
    const address = i32.element(plane, i32.load(picks));
    const replace = control.when(i32.equal(i32.load(address), 0), [
      i32.store(address, 0, code),
      control.advance(count, 1),
    ]);
    return [control.stepping(picks, stride, end, replace), control.return(count)];
  });
}

function unite(): Func {
  return func([3], (declare, sets, stride, end) => {
    const [union, absent] = declare("i32", 2);
    return [
      control.stepping(sets, stride, end, [
        union.set(i32.or(union, i32.load(sets))),
        absent.set(i32.or(absent, i32.xor(i32.load(sets), -1))),
      ]),
      control.return(i32.or(i32.and(union, 0xffff), i32.shiftLeft(absent, 16))),
    ];
  });
}

function anyAbove(): Func {
  return func([5], (_, table, picks, stride, end, bound) =>
    control.stepping(
      picks,
      stride,
      end,
      control.when(i32.below(bound, i32.load(i32.element(table, i32.load(picks)))), control.return(1)),
    ),
  );
}

export const kernelsOn = kernelModule<Kernels>(() => ({
  guess: guess(),
  limb: limb(),
  chain: chain(),
  passOn: passOn(),
  replaceZeros: replaceZeros(),
  unite: unite(),
  anyAbove: anyAbove(),
}));
