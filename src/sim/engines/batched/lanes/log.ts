import { vectorBits } from "../../../../netlist/wide/kernels.ts";
import type { Arena } from "../../../../wasm/arena.ts";
import { isSmall } from "../../../core/exact.ts";

/** A step is one MAC in every lane. The log holds this many. */
export const mostSteps = 2 ** 13;

/** The steps between snapshots, at least and at most. A stretch of the `Schedule` is a whole number of intervals. */
const shortestInterval = 16;
export const longestStretch = mostSteps / vectorBits;

/** The words of `LaneLog.state`. */
export const LaneState = { steps: 0, entries: 1, reads: 2, feedsBack: 3 } as const;

/** What the lanes have done since the last check. Values are given by their numbers. Compiled blocks add to it too. */
export class LaneLog {
  readonly state: Int32Array;
  /** For each step: the factor that was broadcast, and how many operands had entered by then. */
  readonly broadcasts: Int32Array;
  readonly enteredBy = new Int32Array(mostSteps);
  readonly entered: Int32Array;
  /** For each read of an accumulator: how many steps came before it, the lane, and the value. */
  readonly readAfter: Int32Array;
  readonly readLane: Int32Array;
  readonly readValue: Int32Array;
  /** By snapshot and then lane. A value that is too large is noted as 0: a snapshot is only a guess. */
  readonly snapshots: Float64Array;
  /** The accumulators' exact values are noted before the last step of every so many. A full log needs few. */
  snapshotInterval = shortestInterval;

  constructor(
    readonly lanes: number,
    capacity: number,
    arena: Arena,
  ) {
    this.state = arena.words(Object.keys(LaneState).length);
    this.broadcasts = arena.words(mostSteps);
    this.entered = arena.words(capacity);
    this.readAfter = arena.words(capacity);
    this.readLane = arena.words(capacity);
    this.readValue = arena.words(capacity);
    this.snapshots = new Float64Array((lanes * mostSteps) / shortestInterval);
  }

  get steps(): number {
    return this.state[LaneState.steps];
  }

  get entries(): number {
    return this.state[LaneState.entries];
  }

  get reads(): number {
    return this.state[LaneState.reads];
  }

  /** Whether a value that was read has gone to a register, from where the channel's own units can take it. */
  get feedsBack(): boolean {
    return this.state[LaneState.feedsBack] !== 0;
  }

  /** Comes before any steps are taken. Returns how many may be taken before it must be called again. */
  prepare(values: Float64Array, firstAccumulator: number): number {
    const { steps, lanes, snapshotInterval } = this;
    const untilSnapshot = snapshotInterval - 1 - (steps % snapshotInterval);
    if (untilSnapshot > 0) return untilSnapshot;
    const at = lanes * Math.floor(steps / snapshotInterval);
    for (let lane = 0; lane < lanes; lane++) {
      const value = values[firstAccumulator + lane];
      this.snapshots[at + lane] = isSmall(value) ? value : 0;
    }
    return Math.min(snapshotInterval, mostSteps - steps);
  }

  enter(id: number): void {
    this.entered[this.state[LaneState.entries]++] = id;
  }

  step(broadcast: number): void {
    const step = this.state[LaneState.steps]++;
    this.broadcasts[step] = broadcast;
    this.enteredBy[step] = this.entries;
  }

  /** Before each of `count` steps, one operand enters. The numbers of both factors count up from these. */
  slide(broadcast: number, operand: number, count: number): void {
    const { steps, entries, broadcasts, enteredBy, entered, state } = this;
    for (let step = 0; step < count; step++) {
      entered[entries + step] = operand + step;
      broadcasts[steps + step] = broadcast + step;
      enteredBy[steps + step] = entries + step + 1;
    }
    state[LaneState.steps] += count;
    state[LaneState.entries] += count;
  }

  read(lane: number, id: number, toRegister: boolean): void {
    const read = this.state[LaneState.reads]++;
    this.readAfter[read] = this.steps;
    this.readLane[read] = lane;
    this.readValue[read] = id;
    if (toRegister) this.state[LaneState.feedsBack] = 1;
  }

  clear(): void {
    this.snapshotInterval = this.steps === mostSteps ? longestStretch : shortestInterval;
    this.state.fill(0);
  }
}
