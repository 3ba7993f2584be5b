import { addressAt, indexAt } from "../../program/image.ts";
import { memoised } from "../../support/memo.ts";
import type { Core } from "../core/core.ts";
import { Fault, hex } from "../core/fault.ts";
import type { Operation } from "./decoder.ts";
import { type MacForm, repeatMac } from "./repeat.ts";
import { admit, emptyBoard, type Scoreboard, type Stall, type StallCause, stallCauses } from "./scoreboard.ts";
import { type BlockSource, TimedBlock, TimingState } from "./timing-state.ts";

export { type StallCause, stallCauses };
export type Stalls = Record<StallCause, number>;

/** One instruction's way into the execute stage. */
export interface Issue {
  readonly pc: number;
  /** The cycle in which it enters the execute stage. The first instruction is fetched in cycle 1. */
  readonly cycle: number;
  readonly stall?: Stall;
  /** How many instructions that were fetched behind it are squashed. */
  readonly squashed: number;
}

/** The first instruction executes in cycle 3, and a last one of ordinary length is written back two cycles on. */
const firstExecute = 3;
const ordinaryTail = 2;

/** Only a program that jumps at random has more. They are then forgotten, and found again. */
const mostStates = 2 ** 16;

/**
 * The five-stage pipeline. Instructions enter the execute stage in order and nothing stalls beyond it, so the cycle
 * of that entry fixes an instruction's whole schedule. A scoreboard finds it, and the instruction takes effect then.
 */
export class Pipeline {
  instructions = 0;
  observer: ((issue: Issue) => void) | undefined;
  /** A block is compiled when it has been entered this often in one state. */
  hotAfter = 250;
  private lastIssue = firstExecute - 1;
  private latest: TimingState | undefined;
  /** Undefined once the program has halted. */
  private coming: TimingState | undefined;
  private readonly known = new Map<string, TimingState>();
  private readonly totals: { counts: Float64Array; lost: Float64Array; stalls: Stalls };

  constructor(
    readonly core: Core,
    readonly operations: readonly Operation[],
    private readonly compiler?: BlockSource,
  ) {
    const stalls = Object.fromEntries(stallCauses.map((cause) => [cause, 0])) as Stalls;
    this.totals = { counts: new Float64Array(operations.length), lost: new Float64Array(operations.length), stalls };
    const entry = indexAt(core.program, core.pc);
    this.coming = entry < operations.length ? this.stateOf(emptyBoard, entry) : undefined;
  }

  operationAt(pc: number): Operation {
    return this.operations[indexAt(this.core.program, pc)];
  }

  get halted(): boolean {
    return this.coming === undefined;
  }

  /** The cycle in which the last of the instructions so far is written back. */
  get cycles(): number {
    return this.latest === undefined ? 0 : this.lastIssue + this.latest.admission.board.lastWriteBack;
  }

  /** With these, cycles = instructions + stalls + 4. */
  get stalls(): Stalls {
    return { ...this.folded().stalls, drain: Math.max(0, this.cycles - this.lastIssue - ordinaryTail) };
  }

  /** For each word of the text: how often it ran. */
  get counts(): Float64Array {
    return this.folded().counts;
  }

  /** For each word of the text: the cycles lost waiting for it to enter, or behind its jumps. */
  get lost(): Float64Array {
    return this.folded().lost;
  }

  /**
   * Runs until the program halts, or until an instruction enters the execute stage in `lastCycle` or later.
   * If one faults, `core.pc` still points at it, and it has not been counted.
   */
  run(lastCycle: number): void {
    while (this.lastIssue < lastCycle && this.coming !== undefined) {
      if (this.observer === undefined) this.advance(this.coming, lastCycle);
      else this.step();
    }
  }

  /** Issues one instruction. */
  step(): void {
    const state = this.coming;
    if (state === undefined) return;
    this.interpret(state);
    // A jump to the end of the text costs nothing, as no instruction waits behind it.
    const squashed = this.coming?.squashed ?? 0;
    this.observer?.({ pc: state.pc, cycle: this.lastIssue, stall: state.admission.stall, squashed });
  }

  /** Issues at least one instruction, by the quickest way that ends before `lastCycle`. */
  private advance(state: TimingState, lastCycle: number): void {
    const { macForm } = state.operation;
    if (macForm !== undefined && this.repeat(state, macForm, lastCycle)) return;
    if (state.count === this.hotAfter) state.block ??= this.blockFrom(state);
    const { block } = state;
    if (block !== undefined && this.lastIssue + block.delay < lastCycle) this.runBlock(block);
    else this.interpret(state);
  }

  private interpret(state: TimingState): void {
    const { operation } = state;
    this.begin(state);
    operation.execute(this.core, operation);
    this.finish(state);
  }

  /** Returns whether it issued anything. */
  private repeat(state: TimingState, form: MacForm, lastCycle: number): boolean {
    // A state that follows itself without a jump is a loop of one whose timing has settled. Until then it goes singly.
    const isSettled = state.squashed === 0 && (state.next === state || state.other === state);
    const most = isSettled ? Math.min(Math.ceil((lastCycle - this.lastIssue) / state.delay), 2 ** 20) : 1;
    this.begin(state);
    const repeats = repeatMac(this.core, form, state.operation, most);
    if (repeats === 0) return false;
    this.book(state, repeats - 1);
    this.finish(state);
    return true;
  }

  /** A block ends as its last instruction would. */
  private runBlock(block: TimedBlock): void {
    try {
      block.execute();
    } catch (error) {
      this.bookUpToFault(block);
      throw error;
    }
    block.count++;
    this.lastIssue += block.delay;
    this.instructions += block.leading.length;
    this.begin(block.last);
    this.finish(block.last);
  }

  private begin({ pc }: TimingState): void {
    const { core } = this;
    core.pc = pc;
    core.next = pc + 4;
    core.squashed = 0;
  }

  /** Moves on from an instruction that has taken effect. */
  private finish(state: TimingState): void {
    const { core } = this;
    core.x[0] = 0;
    if (core.squashed > 0) this.checkTarget();
    if (core.next === core.loopEnd) core.closeIteration();
    core.pc = core.next;
    this.book(state, 1);
    this.coming = core.exitCode === undefined ? this.successorOf(state, core.pc, core.squashed) : undefined;
  }

  private book(state: TimingState, times: number): void {
    state.count += times;
    this.lastIssue += times * state.delay;
    this.instructions += times;
    this.latest = state;
  }

  /** Counts the instructions of a block that came before the one at `core.pc`. */
  private bookUpToFault({ leading, last }: TimedBlock): void {
    for (const [place, state] of leading.entries()) {
      if (state.pc === this.core.pc) return;
      this.book(state, 1);
      this.coming = leading[place + 1] ?? last;
    }
  }

  private blockFrom(first: TimingState): TimedBlock | undefined {
    const block = this.compiler?.blockAt(first.index, this.latest?.index);
    if (block === undefined) return undefined;
    const leading: TimingState[] = [];
    let last = first;
    for (; last.index < block.last; last = this.stateOf(last.admission.board, last.index + 1)) leading.push(last);
    return new TimedBlock(block.execute, leading, last);
  }

  /** Undefined at the end of the text. */
  private successorOf(from: TimingState, pc: number, squashed: number): TimingState | undefined {
    const { next, other } = from;
    if (next !== undefined && next.pc === pc && next.squashed === squashed) return next;
    if (other !== undefined && other.pc === pc && other.squashed === squashed) return other;
    return this.link(from, indexAt(this.core.program, pc), squashed);
  }

  private link(from: TimingState, index: number, squashed: number): TimingState | undefined {
    if (index === this.operations.length) return undefined;
    if (this.known.size >= mostStates) {
      this.folded();
      this.known.clear();
    }
    from.other = from.next;
    from.next = this.stateOf(from.admission.board, index, squashed, squashed > 0 ? from.index : 0);
    return from.next;
  }

  private stateOf(board: Scoreboard, index: number, squashed = 0, jump = 0): TimingState {
    const { operations } = this;
    const claims = board.claims.map(({ resource, until, by }) => `${resource} ${until} ${by}`);
    return memoised(
      this.known,
      `${index} ${squashed} ${jump} ${board.lastWriteBack} ${claims}`,
      () =>
        new TimingState(
          operations[index],
          index,
          addressAt(this.core.program, index),
          admit(board, operations, index, squashed),
          squashed,
          jump,
        ),
    );
  }

  /** Moves the states' counts into the totals. */
  private folded(): Pipeline["totals"] {
    const { counts, lost, stalls } = this.totals;
    for (const { block } of this.known.values()) {
      if (block === undefined) continue;
      for (const state of block.leading) state.count += block.count;
      block.count = 0;
    }
    for (const state of this.known.values()) {
      const { count, index, squashed, jump } = state;
      const { stall } = state.admission;
      counts[index] += count;
      lost[jump] += count * squashed;
      stalls.branch += count * squashed;
      lost[index] += count * (stall?.cycles ?? 0);
      if (stall !== undefined) stalls[stall.cause] += count * stall.cycles;
      state.count = 0;
    }
    return this.totals;
  }

  private checkTarget(): void {
    const { next, program } = this.core;
    const end = addressAt(program, program.text.length);
    if (next % 4 !== 0) throw new Fault(`jump to ${hex(next)}, which is not a multiple of 4`);
    if (next < program.textStart || next > end) {
      throw new Fault(`jump to ${hex(next)}, where there are no instructions`, `the text ends at ${hex(end)}`);
    }
  }
}
