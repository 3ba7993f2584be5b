import { indices } from "../../../../math/integers.ts";
import type { Kernels } from "../../../../netlist/wide/kernels.ts";
import { type LoopKernels, oddHalf } from "../../../../netlist/wide/loop-kernels.ts";
import { placed, type Span } from "../../../../netlist/wide/loop-layout.ts";
import type { Arena } from "../../../../wasm/arena.ts";
import { longestStretch, mostSteps } from "./log.ts";
import { type Schedule, stretches } from "./schedule.ts";

/** Up to 32 bits of a factor, on their way from a table of words into the slots of a lane's port. */
class FactorLimb {
  /** In the order that the schedule gives. */
  readonly words: Int32Array;

  /** The addresses of a column of words, and of a row of scratch. */
  protected readonly column: number;
  protected readonly scratch: number;

  constructor(
    protected readonly width: number,
    capacity: number,
    columnRows: number,
    protected readonly slicing: Kernels,
    protected readonly loop: LoopKernels,
    arena: Arena,
  ) {
    this.words = arena.words(capacity);
    this.column = arena.words(columnRows * stretches).byteOffset;
    this.scratch = arena.words(stretches).byteOffset;
  }

  /** Takes the words of a plane that some numbers pick, from place `at` on. Returns whether any was not there before. */
  fill(at: number, plane: Int32Array, { byteOffset: ids }: Int32Array, count: number): boolean {
    const mask = -1 >>> (32 - this.width);
    return (
      count > 0 && this.loop.gather(this.words.byteOffset + 4 * at, plane.byteOffset, ids, ids + 4 * count, mask) !== 0
    );
  }
}

/** A table of 32 addresses, as the slicing kernel takes it. */
export function bitTable(arena: Arena, addressOf: (bit: number) => number): number {
  return placed(arena, indices(32).map(addressOf))[0];
}

/** Such a table for each half of some slots, given their even halves. Returns the function that picks one. */
export function bitTablesByHalf(arena: Arena, addressOf: (bit: number) => number): (half: number) => number {
  const [even, odd] = [0, oddHalf].map((half) => bitTable(arena, (bit) => addressOf(bit) + half));
  return (half) => (half === 0 ? even : odd);
}

/** The broadcast factor is sliced once for all times, and then copied to every row of every group. */
export class BroadcastLimb extends FactorLimb {
  private readonly table: number;
  /** Pairs of addresses, from a sliced bit at time 0 to the slot that takes it. */
  private readonly copies: Span;

  constructor(
    private readonly schedule: Schedule,
    slots: readonly number[],
    slicing: Kernels,
    loop: LoopKernels,
    arena: Arena,
  ) {
    super(slots.length, 1 + mostSteps, longestStretch + 1, slicing, loop, arena);
    const bitBytes = 16 * (longestStretch + 1);
    const sliced = arena.bytes(32 * bitBytes).byteOffset;
    this.table = bitTable(arena, (bit) => sliced + bit * bitBytes);
    this.copies = placed(
      arena,
      slots.flatMap((slot, bit) => [sliced + bit * bitBytes, slot]),
    );
  }

  slice(): void {
    const { slicing, column } = this;
    const picks = this.schedule.broadcastAt.byteOffset;
    const times = this.schedule.length + 1;
    slicing.lookUpRow(column, this.words.byteOffset, picks, 4, picks + 4 * times * stretches);
    slicing.slice(column, this.table, times, this.scratch);
  }

  supply(time: number, half: number): void {
    this.loop.spread(this.copies[0], this.copies[1], 16 * time, half);
  }
}

/** Each lane's operand is sliced when it is needed, straight into its row, which leaves the cache to the gates. */
export class OperandLimb extends FactorLimb {
  /** Narrow factors share a word with those this many lanes on, and so on, so that one transposition slices them all. */
  private readonly span: number;
  private readonly perWord: number;
  /** Where the 32 bits of the first row's word go. */
  private readonly tableIn: (half: number) => number;
  /** The addresses of the schedule's table, and of the words with their factors side by side. */
  private readonly picks: number;
  private readonly packed: number;

  /** Bits that no lane takes go to the slot `spare`. */
  constructor(
    { rows, log, operandAt }: Schedule,
    slots: readonly number[],
    spare: number,
    slicing: Kernels,
    loop: LoopKernels,
    arena: Arena,
  ) {
    // The kernels work in fours, and the rows beyond the last lane read past the end.
    super(slots.length, 2 * log.lanes + log.entered.length + 2 * rows + 4, Math.max(4, rows), slicing, loop, arena);
    const { width, words } = this;
    const perWord = Math.min(rows, 2 ** Math.floor(Math.log2(32 / width)));
    const span = rows / perWord;
    [this.span, this.perWord] = [span, perWord];
    this.tableIn = bitTablesByHalf(arena, (bit) =>
      bit < perWord * width ? slots[bit % width] + 16 * span * Math.floor(bit / width) : spare,
    );
    this.picks = operandAt.byteOffset;
    this.packed = (perWord === 1 ? words : arena.words(words.length)).byteOffset;
  }

  override fill(at: number, plane: Int32Array, ids: Int32Array, count: number): boolean {
    const isNew = super.fill(at, plane, ids, count);
    const words = this.words.byteOffset;
    if (this.perWord > 1)
      this.loop.pack(this.packed, words, words + 4 * (at + count), 4 * this.span, this.width, this.perWord);
    return isNew;
  }

  /** For the group of lanes from `firstLane`. */
  supply(firstLane: number, time: number, half: number): void {
    const { column, span } = this;
    const picks = this.picks + 4 * time * stretches;
    for (let row = 0; row < span; row += 4)
      this.loop.lookUpFours(column + 4 * row * stretches, this.packed + 4 * (firstLane + row), picks);
    this.slicing.slice(column, this.tableIn(half), span, this.scratch);
  }
}
