import type { Machine, MachineUnit } from "../../../machine/machine.ts";
import type { Netlist } from "../../../netlist/netlist.ts";
import type { Arena } from "../../../wasm/arena.ts";
import { Engine } from "../../core/engine.ts";
import { allChannels, type Flow, type FlowStep, firstAccumulator } from "../../core/flow.ts";
import type { Samplers } from "../netlist-engine.ts";
import type { WordEngine } from "../word-engine.ts";
import { BatchChecker } from "./batch-checker.ts";
import { type LaneLog, mostSteps } from "./lanes/log.ts";
import { keepsNumber, type Numbering, OperationLog } from "./operation-log.ts";
import { channelSet } from "./records.ts";
import { mixed, type Slots } from "./slots.ts";

/**
 * The gate engine at speed.
 *
 * A netlist is fast only when it evaluates many operand sets at once, but a program needs each result before it can
 * go on. So the program runs ahead on the word engine, and this engine only writes down what the netlists would have
 * been asked. Each new value gets a number in the `OperationLog`. A slot holds such a number (`Slots`), and each use of
 * a unit is a record of its operands' numbers and its result's (`Records`).
 *
 * When the log's window is full, the `BatchChecker` guesses every value's code in each channel from its exact value.
 * With all operands known, no record waits for another, so a `UnitChecker` puts them through its netlist 2,048 at a
 * time. That confirms each guess and counts the toggles. Where an encoding has two codes for a value, a guess can have
 * the wrong one: the `ZeroPredictor` makes that rare, and `Replay` evaluates again whatever read it. A wrong value is a
 * `Divergence`, after which the run starts again on the stepwise engine.
 *
 * The lanes do too many operations for a record each. They have a `LaneLog`, and in each channel a `LaneChecker`.
 */
export class BatchedEngine extends Engine {
  readonly log: OperationLog;
  private readonly checker: BatchChecker;
  private readonly slots: Slots;
  private readonly laneLog: LaneLog | undefined;

  constructor(
    machine: Machine,
    private readonly exact: WordEngine,
    netlistOf: (unit: MachineUnit) => Netlist,
    samplers: Samplers,
    numbering: Numbering,
    arena: Arena,
  ) {
    super(machine.plan.lanes);
    this.log = new OperationLog(machine, numbering, arena);
    this.laneLog = this.log.lanes;
    this.checker = new BatchChecker(machine, netlistOf, samplers, this.log, arena);
    this.slots = this.log.slots;
  }

  /** As of the last `check`. */
  togglesOf(unit: MachineUnit): number {
    return this.checker.togglesOf(unit);
  }

  /** Puts all that is recorded through the netlists. Throws a Divergence if they disagree with the run so far. */
  check(): void {
    this.checker.check();
  }

  override execute(flow: Flow, word: number, first: number, second: number): number {
    this.makeRoom();
    const { exact, laneLog } = this;
    laneLog?.prepare(exact.values.doubles, firstAccumulator);
    const accumulator = flow.first?.isLane ? exact.valueAt(first) : undefined;
    const result = exact.execute(flow, word, first, second);
    if (laneLog !== undefined && accumulator !== undefined) {
      this.slots.assign(first, this.log.add(accumulator));
      laneLog.read(first - firstAccumulator, this.slots.holds[first], flow.copy !== undefined);
    }
    super.execute(flow, word, first, second);
    return result;
  }

  laneDot(a: number, b: number, count: number): number {
    this.makeRoom();
    const { exact, log } = this;
    const laneLog = this.laneLog as LaneLog;
    const values = exact.values.doubles;
    const done = exact.laneDot(a, b, Math.min(count, laneLog.prepare(values, firstAccumulator), log.room >> 1));
    if (done === 0) return 0;
    // The word engine stops at a slot that was written by channel, so none of these is mixed.
    const broadcast = log.addEntering("bcast", values, a, done);
    laneLog.slide(broadcast, log.addEntering("feed", values, b, done), done);
    return done;
  }

  protected override shiftIn(slot: number): void {
    this.laneLog?.enter(this.slots.holds[slot]);
  }

  protected override applyInLanes(_: FlowStep, [broadcast]: readonly number[]): void {
    this.laneLog?.step(this.slots.holds[broadcast]);
  }

  dot(d: number, a: number, b: number, count: number): number {
    this.makeRoom();
    return this.log.addDot(this.exact, d, a, b, count);
  }

  protected write(slot: number, word: number): void {
    this.slots.assign(slot, this.log.add(word));
  }

  protected copy(to: number, from: number): void {
    this.slots.copy(to, from);
  }

  protected read(): number {
    return 0;
  }

  protected apply(step: FlowStep, operands: readonly number[], result: number): void {
    const { exact, log, slots } = this;
    const { channel } = step;
    const isWhole = channel === allChannels || step.kind.result === "binary";
    const value = isWhole ? exact.valueAt(result) : exact.residueAt(result, channel);
    let id: number;
    if (channel === allChannels && this.differsByChannel(step, operands)) {
      id = log.addForEachChannel(value);
      for (let each = 0; each < slots.channels; each++) this.record(step, each, id, operands);
    } else {
      id = keepsNumber(step) ? slots.holds[operands[0]] : log.add(value);
      this.record(step, channel, id, operands);
    }
    if (isWhole) slots.assign(result, id);
    else slots.assignIn(result, channel, id);
  }

  /** Comes before an instruction reads any value's number, since a check renumbers them. */
  private makeRoom(): void {
    if (this.log.room <= 0 || this.laneLog?.steps === mostSteps) this.check();
  }

  private differsByChannel({ kind, ports }: FlowStep, operands: readonly number[]): boolean {
    for (let port = 0; port < ports.length; port++)
      if (this.slots.holds[operands[port]] === mixed) return kind.scope !== "shared";
    return false;
  }

  private record({ opIndex, ports }: FlowStep, channel: number, result: number, operands: readonly number[]): void {
    const { slots } = this;
    const records = this.log.records[opIndex];
    const { words } = records;
    let at = records.add(channelSet(channel), result);
    for (let port = 0; port < ports.length; port++) {
      if (ports[port] !== "value") words[at++] = slots.in(operands[port], channel);
      else for (let each = 0; each < slots.channels; each++) words[at++] = slots.in(operands[port], each);
    }
  }
}
