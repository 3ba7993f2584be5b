import { indices } from "../../math/integers.ts";
import { type Code, type Declare, i32, i32x4, type Local, v128 } from "../../wasm/code.ts";
import type { StepKind } from "./steps.ts";

/** Where a gate rises in two steps. It cannot rise in both, so they fit one vector. */
function risesOver(before: Code, between: Code, after: Code): Code {
  // V8 spends a register copy on each `andNot`, so this does without.
  return v128.xor(v128.or(between, after), v128.and(before, between));
}

/**
 * Given a step's values at three times running, vectors in which each 1 stands for two toggles. A lone gate falls as
 * often as it rises, but for where it starts and ends, so only its rises are counted and the caller mends the ends.
 * `prepare` gives code to run just before a value is first needed.
 */
export function togglePairs(
  { lone, trio }: StepKind,
  [before, between, after]: readonly (readonly Code[])[],
  prepare: (value: number) => Code = () => [],
): Code[] {
  const rises = lone.map((value) => [prepare(value), risesOver(before[value], between[value], after[value])]);
  if (trio === undefined) return rises;
  const [or, input] = trio;
  const changesFrom = (other: readonly Code[]): Code =>
    v128.or(v128.xor(other[or], between[or]), v128.xor(other[input], between[input]));
  return [...rises, [trio.map(prepare), changesFrom(before)], changesFrom(after)];
}

/** No step gives more than 2 to this power vectors. */
const mostLevels = 5;

/**
 * Counts the ones in groups of vectors. Harley and Seal's tree of carry-save adders leaves one vector of each group to
 * be counted bit by bit.
 */
export class OnesCounter {
  private readonly total: Local;
  private readonly partial: Local;
  private readonly carries: Local;
  private readonly weights: Local[];
  private readonly lefts: Local[];
  private readonly rights: Local[];

  /** `scratch` is the address of 16 bytes that may be written. */
  constructor(
    declare: Declare,
    private readonly scratch: Local,
  ) {
    [this.total, this.partial, this.carries] = declare("v128", 3);
    this.weights = declare("v128", mostLevels);
    this.lefts = declare("v128", mostLevels);
    this.rights = declare("v128", mostLevels);
  }

  /** The vectors are worked out in order, and their number is a power of two. */
  add(vectors: readonly Code[]): Code {
    const { total, partial, carries } = this;
    const sum = (level: number, index: number, into: Local): Code => {
      if (level < 0) return into.set(vectors[index]);
      const [weight, left, right] = [this.weights, this.lefts, this.rights].map((locals) => locals[level]);
      return [
        [sum(level - 1, index, left), sum(level - 1, index + 2 ** level, right)],
        partial.set(v128.xor(weight, left)),
        into.set(v128.or(v128.and(weight, left), v128.and(partial, right))),
        weight.set(v128.xor(partial, right)),
        // V8 puts off arithmetic until it is needed, and would run out of registers. A store makes it needed now.
        level < 2 ? v128.store(this.scratch, 0, into) : [],
      ];
    };
    const levels = Math.log2(vectors.length);
    return [
      sum(levels - 1, 0, carries),
      total.set(i32x4.add(total, i32x4.shiftLeft(i32x4.countOnes(carries), levels))),
    ];
  }

  /** The count as a word. This ends the counting. */
  result(): Code {
    const { total } = this;
    return [
      this.weights.map((weight, level) => total.set(i32x4.add(total, i32x4.shiftLeft(i32x4.countOnes(weight), level)))),
      indices(4)
        .map((word) => i32x4.lane(total, word))
        .reduce((sum, word) => i32.add(sum, word)),
    ];
  }
}
