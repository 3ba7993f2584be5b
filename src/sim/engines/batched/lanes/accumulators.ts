import type { Kernels } from "../../../../netlist/wide/kernels.ts";
import { type LoopKernels, Tap, tapWords } from "../../../../netlist/wide/loop-kernels.ts";
import { placed, type Span } from "../../../../netlist/wide/loop-layout.ts";
import type { Arena } from "../../../../wasm/arena.ts";
import { bitTable, bitTablesByHalf } from "./factors.ts";
import { type Schedule, stretchAt, stretches } from "./schedule.ts";

/** The addresses of one limb's slots in the lanes' circuit, and of those that stand in for the bits that it lacks. */
export interface AccumulatorSlots {
  readonly addend: readonly number[];
  readonly output: readonly number[];
  readonly spare: number;
  readonly zeros: number;
}

/** From so many reads at one time, it is quicker to unslice the whole port than to pick out each read's bits. */
const manyReads = 48;

/** Up to 32 bits of the accumulators, on their way into the circuit and out of it. */
export class AccumulatorLimb {
  /** By lane and then stretch: what goes into the prologue. */
  readonly addends: Int32Array;
  /** What each read of the log gave. */
  readonly read: Int32Array;
  /** By lane: the accumulators before the log and after it, and the same for what went into the latest step. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private readonly addendsBefore: Int32Array;
  private readonly addendsAfter: Int32Array;
  /** The slots of the port, and tables for slicing its two halves and the output. */
  private readonly slots: Span;
  private readonly inputTableIn: (half: number) => number;
  private readonly outputTable: number;
  private readonly mask: number;
  private readonly column: Int32Array;
  private readonly scratch: number;

  /** `zero` is this limb of the code that a read leaves behind. */
  constructor(
    private readonly schedule: Schedule,
    { addend, output, spare, zeros }: AccumulatorSlots,
    readonly zero: number,
    private readonly slicing: Kernels,
    private readonly loop: LoopKernels,
    arena: Arena,
  ) {
    const { groups, rows, startTap, log } = schedule;
    this.addends = arena.words(groups * rows * stretches);
    this.read = arena.words(startTap + 1);
    this.before = new Int32Array(log.lanes).fill(zero);
    this.after = new Int32Array(log.lanes);
    this.addendsBefore = new Int32Array(log.lanes);
    this.addendsAfter = new Int32Array(log.lanes);
    this.slots = placed(arena, addend);
    this.inputTableIn = bitTablesByHalf(arena, (bit) => addend[bit] ?? spare);
    this.outputTable = bitTable(arena, (bit) => output[bit] ?? zeros);
    this.mask = (-1 >>> (32 - addend.length)) | 0;
    this.column = arena.words(rows * stretches);
    this.scratch = arena.words(stretches).byteOffset;
  }

  /** Comes when the addends have been guessed. Those of the first stretch are known. */
  start(): void {
    this.after.set(this.before);
    for (let lane = 0; lane < this.after.length; lane++) this.addends[lane * stretches] = this.addendsBefore[lane];
  }

  /** Puts the addends of a group's prologue into the port. */
  supply(group: number): void {
    const { rows } = this.schedule;
    const addends = this.addends.byteOffset + 4 * group * rows * stretches;
    this.slicing.slice(addends, this.inputTableIn(0), rows, this.scratch);
  }

  /** The first stretch goes on from the accumulators as the log before left them. */
  resume(group: number, half: number): void {
    const { schedule } = this;
    for (let row = 0; row < schedule.lanesIn(group); row++)
      this.exchange(half + 16 * row, schedule.startTap, this.before[group * schedule.rows + row]);
  }

  /** Serves one of the schedule's lists of reads from the port. */
  serve(list: number, half: number): void {
    const { column, slicing, read, mask, zero } = this;
    const { rows, firstRead, readCounts, taps } = this.schedule;
    if (readCounts[list] < manyReads) {
      this.exchange(half, firstRead[list], zero);
      return;
    }
    const table = this.inputTableIn(half);
    slicing.unslice(column.byteOffset, table, rows);
    for (let tap = firstRead[list]; tap >= 0; tap = taps[tapWords * tap + Tap.next]) {
      const offset = taps[tapWords * tap + Tap.offset];
      const place = (offset >> 4) * stretches + stretchAt((offset >> 2) & 3, taps[tapWords * tap + Tap.bit]);
      read[tap] = column[place] & mask;
      column[place] = zero;
    }
    slicing.slice(column.byteOffset, table, rows, this.scratch);
  }

  /** Gives each stretch the addend that the one before ended with, and notes how the last ended. Returns whether any changed. */
  correct(group: number): boolean {
    const { column, addends, slicing, mask, schedule } = this;
    const { rows, live } = schedule;
    const lanes = schedule.lanesIn(group);
    let changes = 0;
    slicing.unslice(column.byteOffset, this.inputTableIn(0), rows);
    for (let row = 0, lane = group * rows; row < lanes; row++, lane++) {
      for (let stretch = 1; stretch < live; stretch++) {
        const ended = column[row * stretches + stretch - 1] & mask;
        changes |= addends[lane * stretches + stretch] ^ ended;
        addends[lane * stretches + stretch] = ended;
      }
      this.addendsAfter[lane] = column[row * stretches + live - 1] & mask;
    }
    slicing.unslice(column.byteOffset, this.outputTable, rows);
    for (let row = 0; row < lanes; row++) this.after[group * rows + row] = column[row * stretches + live - 1];
    return changes !== 0;
  }

  /** Serves the reads that came after the log's last step. */
  finish(): void {
    const { reads, steps, readAfter, readLane } = this.schedule.log;
    let first = reads;
    while (first > 0 && readAfter[first - 1] === steps) first--;
    for (let index = first; index < reads; index++) {
      this.read[index] = this.after[readLane[index]];
      this.after[readLane[index]] = this.zero;
    }
  }

  /** Puts what the reads gave in a plane, and notes the numbers of the values that this changes. */
  deliver(plane: Int32Array, changed: Set<number>): void {
    const { read } = this;
    const { reads, readValue } = this.schedule.log;
    for (let index = 0; index < reads; index++) {
      if (plane[readValue[index]] === read[index]) continue;
      plane[readValue[index]] = read[index];
      changed.add(readValue[index]);
    }
  }

  retire(): void {
    this.before.set(this.after);
    this.addendsBefore.set(this.addendsAfter);
  }

  private exchange(offset: number, firstTap: number, word: number): void {
    const { slots, schedule, read } = this;
    this.loop.exchange(slots[0], slots[1], offset, schedule.taps.byteOffset, firstTap, word, read.byteOffset);
  }
}
