import type { Core } from "./core.ts";
import type { Operation } from "./decoder.ts";
import { Fault, hex } from "./fault.ts";
import { resourceCount } from "./hazards.ts";

export const stallCauses = ["load-use", "data", "accumulator", "unit", "write-order", "branch", "drain"] as const;
export type StallCause = (typeof stallCauses)[number];
export type Stalls = Record<StallCause, number>;

/** One instruction's way into the execute stage. */
export interface Issue {
  readonly pc: number;
  /** The cycle in which it enters the execute stage. The first instruction is fetched in cycle 1. */
  readonly cycle: number;
  /** The cycles it was held in decode, why, and for which resource, claimed by the instruction at which address. */
  readonly stall?: {
    readonly cycles: number;
    readonly cause: StallCause;
    readonly resource: number;
    readonly producer: number;
  };
  /** The instructions fetched behind it in vain. */
  readonly flushed: number;
}

/** The first instruction executes in cycle 3, and a last one of ordinary length is written back two cycles on. */
const [firstExecute, ordinaryTail] = [3, 2];

/**
 * The five-stage pipeline. Instructions enter the execute stage in order and nothing stalls beyond it, so the cycle
 * of that entry fixes an instruction's whole passage. A scoreboard finds it, and the instruction takes effect then.
 */
export class Pipeline {
  instructions = 0;
  /** For each word of the text: how often it ran, and the cycles lost waiting for it to enter or behind its jumps. */
  readonly counts: Float64Array;
  readonly lost: Float64Array;
  observer: ((issue: Issue) => void) | undefined;
  private readonly waited: Stalls = {
    "load-use": 0,
    data: 0,
    accumulator: 0,
    unit: 0,
    "write-order": 0,
    branch: 0,
    drain: 0,
  };
  /** The cycle from which each resource is free, and the word that last claimed it. */
  private readonly free = new Float64Array(resourceCount);
  private readonly claimant = new Int32Array(resourceCount);
  private lastIssue = firstExecute - 1;
  private lastWriteBack = 0;
  private flushed = 0;

  constructor(
    readonly core: Core,
    readonly operations: readonly Operation[],
  ) {
    this.counts = new Float64Array(operations.length);
    this.lost = new Float64Array(operations.length);
  }

  get halted(): boolean {
    return this.core.exitCode !== undefined || this.core.pc === 4 * this.operations.length;
  }

  /** The cycle in which the last of the instructions so far is written back. */
  get cycles(): number {
    return this.lastWriteBack;
  }

  /** With these, cycles = instructions + stalls + 4. */
  get stalls(): Stalls {
    return { ...this.waited, drain: Math.max(0, this.lastWriteBack - this.lastIssue - ordinaryTail) };
  }

  /** Runs until the program halts, or until an instruction enters the execute stage in `lastCycle` or later. */
  run(lastCycle: number): void {
    while (this.lastIssue < lastCycle && !this.halted) this.step();
  }

  /** Issues one instruction. If it faults, `core.pc` still points at it, and it has not been counted. */
  step(): void {
    const { core, free, claimant } = this;
    const { pc } = core;
    const index = pc >>> 2;
    const operation = this.operations[index];

    core.next = pc + 4;
    core.flushed = 0;
    operation.execute(core, operation);
    core.x[0] = 0;
    if (core.flushed > 0) this.checkTarget();
    if (core.next === core.loopEnd) core.closeIteration();
    core.pc = core.next;

    const earliest = this.lastIssue + 1 + this.flushed;
    let cycle = earliest;
    let binding = -1;
    const { waits, claims } = operation;
    for (let wait = 0; wait < waits.length; wait++) {
      const possible = free[waits[wait].resource] - waits[wait].at;
      if (possible > cycle) {
        cycle = possible;
        binding = wait;
      }
    }
    const stall = binding < 0 ? undefined : this.recordStall(index, binding, cycle - earliest);
    for (let claim = 0; claim < claims.length; claim++) {
      free[claims[claim].resource] = cycle + claims[claim].until;
      claimant[claims[claim].resource] = index;
    }

    if (this.flushed > 0) this.waited.branch += this.flushed;
    // A jump to the end of the text costs nothing, as no instruction waits behind it.
    this.flushed = core.flushed > 0 && !this.halted ? core.flushed : 0;
    if (this.flushed > 0) this.lost[index] += this.flushed;
    this.lastIssue = cycle;
    this.lastWriteBack = Math.max(this.lastWriteBack, cycle + operation.stages.length - 1);
    this.instructions++;
    this.counts[index]++;
    this.observer?.({ pc, cycle, stall, flushed: this.flushed });
  }

  private recordStall(index: number, wait: number, cycles: number): Issue["stall"] {
    const { resource, cause: plain } = this.operations[index].waits[wait];
    const cause = this.operations[this.claimant[resource]].loads === resource ? "load-use" : plain;
    this.waited[cause] += cycles;
    this.lost[index] += cycles;
    return this.observer && { cycles, cause, resource, producer: 4 * this.claimant[resource] };
  }

  private checkTarget(): void {
    const { next } = this.core;
    if (next % 4 !== 0) throw new Fault(`jump to ${hex(next)}, which is not a multiple of 4`);
    if (next > 4 * this.operations.length) {
      throw new Fault(
        `jump to ${hex(next)}, where there are no instructions`,
        `the text ends at ${hex(4 * this.operations.length)}`,
      );
    }
  }
}
