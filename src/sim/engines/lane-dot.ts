import type { Arena } from "../../wasm/arena.ts";
import {
  type Code,
  control,
  type Func,
  f64,
  f64x2,
  func,
  i32,
  kernelModule,
  type Local,
  v128,
} from "../../wasm/code.ts";
import { smallLimit } from "../core/exact.ts";
import { firstAccumulator, firstOperand } from "../core/flow.ts";

/** The most MACs that one call does. */
export const longestLaneDot = 256;

/** The lanes whose sums are worked out together, two in each vector. */
const lanesAtOnce = 8;

/** All addresses and lengths count bytes. */
interface Kernels {
  laneDot(values: number, lanes: number, factors: number, entering: number, steps: number, window: number): number;
}

function laneDot(): Func {
  return func([6], (declare, values, lanes, factors, entering, steps, window) => {
    const [at, step, from, sums] = declare("i32", 4);
    const [value, ...squares] = declare("f64", 4);
    const [factor, ...pairs] = declare("v128", 1 + lanesAtOnce / 2);
    const [ofTotals, ofFactors, ofOperands] = squares;
    const [totals, operands] = [firstAccumulator, firstOperand].map((slot) => i32.add(values, 8 * slot));
    const each = (length: Local, body: Code): Code => [at.set(0), control.stepping(at, 8, length, body)];
    const read = (table: Code): Code => f64.load(i32.add(table, at));
    const write = (table: Code, contents: Code): Code => f64.store(i32.add(table, at), 0, contents);
    const measure = (table: Code, sum: Local): Code => [
      value.set(read(table)),
      sum.set(f64.add(sum, f64.mul(value, value))),
    ];
    const sumsOfLanes = [
      [pairs.map((pair) => pair.set(f64x2.splat(0))), step.set(0)],
      control.stepping(step, 8, steps, [
        [factor.set(f64x2.splat(f64.load(i32.add(factors, step)))), from.set(i32.add(i32.add(window, at), step))],
        pairs.map((pair, place) => pair.set(f64x2.add(pair, f64x2.mul(factor, v128.load(from, 8 + 16 * place))))),
      ]),
      pairs.map((pair, place) => v128.store(i32.add(sums, at), 16 * place, pair)),
    ];
    return [
      // The window has the operand registers, and then the cells that are about to enter them.
      each(lanes, [measure(totals, ofTotals), measure(operands, ofOperands), write(window, value)]),
      each(steps, [measure(factors, ofFactors), measure(entering, ofOperands), write(i32.add(window, lanes), value)]),
      // By Cauchy and Schwarz, this bounds every partial sum. A large or split value makes it NaN or infinite.
      control.when(
        i32.equal(f64.less(f64.add(ofTotals, f64.mul(ofFactors, ofOperands)), smallLimit ** 2 / 2), 0),
        control.return(0),
      ),
      [sums.set(i32.add(window, i32.add(lanes, steps))), at.set(0)],
      control.stepping(at, 8 * lanesAtOnce, lanes, sumsOfLanes),
      each(lanes, [write(totals, f64.add(read(totals), read(sums))), write(operands, read(i32.add(window, steps)))]),
      control.return(1),
    ];
  });
}

const kernelsOn = kernelModule<Kernels>(() => ({ laneDot: laneDot() }));

/** A run of MACs in the lanes, on the word engine's exact values. */
export class LaneDot {
  private readonly kernels: Kernels;
  private readonly values: number;
  private readonly window: number;

  constructor(
    values: Float64Array,
    private readonly lanes: number,
    arena: Arena,
  ) {
    this.kernels = kernelsOn(arena.memory);
    this.values = values.byteOffset;
    this.window = arena.doubles(2 * lanes + longestLaneDot + lanesAtOnce).byteOffset;
  }

  /** Broadcasts the slots from `a`, while those from `b` enter. Does nothing, and says so, if a sum might not be exact. */
  run(a: number, b: number, count: number): boolean {
    const { values } = this;
    return this.kernels.laneDot(values, 8 * this.lanes, values + 8 * a, values + 8 * b, 8 * count, this.window) === 1;
  }
}
