import { ceilLog2 } from "../../../../math/integers.ts";
import { vectorBits } from "../../../../netlist/wide/kernels.ts";
import { Tap, tapWords } from "../../../../netlist/wide/loop-kernels.ts";
import type { Arena } from "../../../../wasm/arena.ts";
import { type LaneLog, longestStretch } from "./log.ts";

export const stretches = vectorBits;

/** Where slicing puts a stretch in a vector. */
export const wordOf = (stretch: number): number => stretch & 3;
export const bitOf = (stretch: number): number => stretch >> 2;
export const stretchAt = (word: number, bit: number): number => 4 * bit + word;

/** More lanes at once would take the gates' values out of the processor's cache. */
const mostRows = 8;

/**
 * How the steps of a log are shared out, for every channel alike. They are cut into 128 stretches of one length, which
 * run side by side, one in each bit of a vector. A stretch begins with a prologue, the step before its own first. That
 * gives the gates the values which toggles are counted from. Past the end of the log, a stretch repeats the last step.
 *
 * Time 0 is the prologue. The lanes go through this a group at a time, one in each row.
 */
export class Schedule {
  readonly rows: number;
  readonly groups: number;
  /** The steps of a stretch, which are an even number, and how many stretches have any. */
  length = 0;
  live = 0;
  /**
   * By time and then stretch: the place of the broadcast factor, and that of lane 0's operand. The first table has the
   * factor from before the log and then the log's. The second has the operands of the last step before the log, those
   * with which the log began, and then all that entered.
   */
  readonly broadcastAt: Int32Array;
  readonly operandAt: Int32Array;
  /** By time, a vector with a 1 for each stretch that is still within the log. */
  readonly masks: Int32Array;
  /** By lane and then stretch: the exact accumulator that goes into the prologue. */
  readonly guesses: Float64Array;
  /** The reads that come just before a step, as chains of taps by group and time. A read's tap has its number. */
  readonly firstRead: Int32Array;
  readonly readCounts: Int32Array;
  readonly taps: Int32Array;
  /** The number of a further tap, on the first stretch of row 0. */
  readonly startTap: number;

  constructor(
    readonly log: LaneLog,
    arena: Arena,
  ) {
    this.rows = Math.min(mostRows, 2 ** ceilLog2(log.lanes));
    this.groups = Math.ceil(log.lanes / this.rows);
    this.broadcastAt = arena.words((longestStretch + 1) * stretches);
    this.operandAt = arena.words((longestStretch + 1) * stretches);
    this.masks = arena.words((longestStretch + 1) * 4);
    this.guesses = arena.doubles(this.groups * this.rows * stretches);
    this.firstRead = new Int32Array(this.groups * (longestStretch + 1));
    this.readCounts = new Int32Array(this.firstRead.length);
    this.startTap = log.readLane.length;
    this.taps = arena.words(tapWords * (this.startTap + 1));
    this.taps[tapWords * this.startTap + Tap.next] = -1;
  }

  update(): void {
    const { steps, snapshotInterval } = this.log;
    if (steps === 0) return;
    this.length =
      steps < snapshotInterval
        ? steps + (steps % 2)
        : snapshotInterval * Math.ceil(steps / stretches / snapshotInterval);
    this.live = Math.ceil(steps / this.length);
    this.placeFactors();
    this.placeGuesses();
    this.chainReads();
  }

  private placeFactors(): void {
    const { length, masks, broadcastAt, operandAt } = this;
    const { steps, lanes, enteredBy } = this.log;
    masks.fill(0);
    for (let time = 0; time <= length; time++) {
      for (let stretch = 0; stretch < stretches; stretch++) {
        const taken = Math.min(stretch * length + time, steps);
        broadcastAt[time * stretches + stretch] = taken;
        operandAt[time * stretches + stretch] = taken === 0 ? 0 : lanes + enteredBy[taken - 1];
        if (stretch * length + time <= steps) masks[4 * time + wordOf(stretch)] |= 1 << bitOf(stretch);
      }
    }
  }

  private placeGuesses(): void {
    const { guesses } = this;
    const { lanes, snapshots, snapshotInterval } = this.log;
    for (let stretch = 1; stretch < this.live; stretch++) {
      const at = lanes * ((stretch * this.length) / snapshotInterval - 1);
      for (let lane = 0; lane < lanes; lane++) guesses[lane * stretches + stretch] = snapshots[at + lane];
    }
  }

  private chainReads(): void {
    const { rows, length, firstRead, readCounts, taps } = this;
    const { steps, reads, readAfter, readLane } = this.log;
    firstRead.fill(-1);
    readCounts.fill(0);
    for (let read = reads - 1; read >= 0; read--) {
      if (readAfter[read] === steps) continue;
      const group = (readLane[read] / rows) | 0;
      const stretch = (readAfter[read] / length) | 0;
      const list = this.listAt(group, 1 + readAfter[read] - stretch * length);
      taps[tapWords * read + Tap.next] = firstRead[list];
      taps[tapWords * read + Tap.offset] = 16 * (readLane[read] - group * rows) + 4 * wordOf(stretch);
      taps[tapWords * read + Tap.bit] = bitOf(stretch);
      firstRead[list] = read;
      readCounts[list]++;
    }
  }

  lanesIn(group: number): number {
    return Math.min(this.rows, this.log.lanes - group * this.rows);
  }

  listAt(group: number, time: number): number {
    return group * (longestStretch + 1) + time;
  }
}
