import type { FactorForm } from "../../../../machine/lane-designs.ts";
import type { Channel } from "../../../../machine/machine.ts";
import { indices } from "../../../../math/integers.ts";
import type { Netlist } from "../../../../netlist/netlist.ts";
import { kernelsOn } from "../../../../netlist/wide/kernels.ts";
import { limbsOf } from "../../../../netlist/wide/layout.ts";
import { type LoopKernels, loopKernelsOn, oddHalf } from "../../../../netlist/wide/loop-kernels.ts";
import { type LoopCircuit, layOutLoop, placed, type Span } from "../../../../netlist/wide/loop-layout.ts";
import type { Sampler } from "../../../../tech/sampler.ts";
import { encodings } from "../../../../units/encodings.ts";
import type { Arena } from "../../../../wasm/arena.ts";
import type { Kernels } from "../kernels.ts";
import { Codes, type Planes } from "../planes.ts";
import type { Differs } from "../unit-checker.ts";
import { AccumulatorLimb } from "./accumulators.ts";
import { BroadcastLimb, OperandLimb } from "./factors.ts";
import { LaneProbe } from "./probe.ts";
import type { Schedule } from "./schedule.ts";

function limbOf(code: bigint, limb: number): number {
  return Number(BigInt.asIntN(32, code >> BigInt(32 * limb)));
}

function inLimbs(slots: readonly number[]): number[][] {
  return indices(limbsOf(slots.length)).map((limb) => slots.slice(32 * limb, 32 * (limb + 1)));
}

/**
 * Puts one channel's lanes through their netlist, as a `Schedule` lays the steps out. Within a stretch the accumulators
 * never leave their bit-sliced form: each result is the next addend, as in the hardware. Only the addend of a prologue
 * is guessed. If the stretch before ends with another, that one takes its place and the group of lanes runs again.
 */
export class LaneChecker {
  /** Those of the logs that have been retired. */
  toggles = 0;
  private pendingToggles = 0;
  private hasRun = false;
  private readonly circuit: LoopCircuit;
  private readonly loop: LoopKernels;
  private readonly broadcast: BroadcastLimb[];
  private readonly operands: OperandLimb[];
  private readonly accumulators: AccumulatorLimb[];
  private readonly feedBack: Span;
  private readonly addends: Codes;
  /** The rows that have no lane are kept still, by copying zeros over their factors. */
  private readonly idleRows: Span;
  private readonly probe: LaneProbe | undefined;

  constructor(
    netlist: Netlist,
    channel: Channel,
    form: FactorForm,
    private readonly schedule: Schedule,
    private readonly kernels: Kernels,
    arena: Arena,
    sampler?: Sampler,
  ) {
    const { rows, groups, log } = schedule;
    const { lanes } = log;
    this.circuit = layOutLoop(netlist, rows, arena);
    this.loop = loopKernelsOn(arena.memory, rows);
    const slicing = kernelsOn(arena.memory);
    const { inputs, output, zeros, spare } = this.circuit;
    const [first, second, addend] = inputs;
    this.probe = sampler && new LaneProbe(sampler, schedule, [first, second, addend], arena);
    const [zero] = encodings[channel.encoding].codes(0n, channel.modulus.value);
    this.broadcast = inLimbs(first).map((slots) => new BroadcastLimb(schedule, slots, slicing, this.loop, arena));
    this.operands = inLimbs(second).map((slots) => new OperandLimb(schedule, slots, spare, slicing, this.loop, arena));
    for (const [limb, { words }] of this.operands.entries())
      words.fill(limbOf(form.stored(zero, 1), limb), lanes, 2 * lanes);
    this.accumulators = inLimbs(addend).map((slots, limb) => {
      const own = { addend: slots, output: inLimbs(output)[limb], spare, zeros };
      return new AccumulatorLimb(schedule, own, limbOf(zero, limb), slicing, this.loop, arena);
    });
    this.feedBack = placed(
      arena,
      addend.flatMap((slot, bit) => [output[bit], slot]),
    );
    this.addends = new Codes(
      channel,
      this.accumulators.map(({ addends }) => addends),
    );
    const idle = indices(groups * rows - lanes).map((row) => 16 * (rows - 1 - row));
    this.idleRows = placed(
      arena,
      [...first, ...second, ...addend].flatMap((slot) => idle.flatMap((row) => [zeros, slot + row])),
    );
  }

  /** Runs the log on the codes in the planes, and puts there what its reads gave. Returns whether that changed any. */
  run(planes: Planes, differs: Differs): boolean {
    const { log } = this.schedule;
    const news = [
      ...this.broadcast.map((factors, limb) => factors.fill(1, planes[limb], log.broadcasts, log.steps)),
      ...this.operands.map((factors, limb) => factors.fill(2 * log.lanes, planes[limb], log.entered, log.entries)),
    ];
    if (!this.hasRun) this.probe?.choose();
    if (!this.hasRun || news.includes(true)) this.runSteps();
    this.hasRun = true;
    const changed = new Set<number>();
    this.accumulators.forEach((accumulators, limb) => {
      accumulators.deliver(planes[limb], changed);
    });
    for (const id of changed) differs(id);
    return changed.size > 0;
  }

  /** The log has been run with its final codes: books its toggles, and keeps the state that it ends in. */
  retire(): void {
    const { steps, lanes, entries, enteredBy } = this.schedule.log;
    for (const { words } of this.broadcast) words[0] = words[steps];
    for (const { words } of this.operands) {
      if (steps > 0) words.copyWithin(0, lanes + enteredBy[steps - 1], 2 * lanes + enteredBy[steps - 1]);
      words.copyWithin(lanes, lanes + entries, 2 * lanes + entries);
    }
    for (const accumulators of this.accumulators) accumulators.retire();
    this.toggles += this.pendingToggles;
    this.hasRun = false;
  }

  private runSteps(): void {
    const { schedule, accumulators } = this;
    const hasSteps = schedule.log.steps > 0;
    this.pendingToggles = 0;
    if (hasSteps) this.addends.guessAll(this.kernels, 0, schedule.guesses);
    for (const limb of accumulators) limb.start();
    for (const factors of hasSteps ? this.broadcast : []) factors.slice();
    for (let group = 0; hasSteps && group < schedule.groups; group++) {
      let toggles = this.runGroup(group);
      while (accumulators.map((limb) => limb.correct(group)).includes(true)) toggles = this.runGroup(group);
      this.pendingToggles += toggles;
    }
    for (const limb of accumulators) limb.finish();
  }

  /** Returns the toggles. A gate falls as often as it rises, but for where it starts and ends. */
  private runGroup(group: number): number {
    const { loop } = this;
    // V8 calls WebAssembly more quickly without spread arguments.
    const { program, gates, spare } = this.circuit;
    this.supply(group, 0, 0);
    loop.runEven(program[0], program[1]);
    let toggles = loop.countOnes(gates[0], gates[1], spare);
    for (let time = 1; time < this.schedule.length; time += 2) {
      this.supply(group, time, oddHalf);
      loop.runOdd(program[0], program[1]);
      this.supply(group, time + 1, 0);
      toggles += 2 * loop.runCounting(program[0], program[1], spare);
    }
    return toggles - loop.countOnes(gates[0], gates[1], spare);
  }

  /** Fills one half of the ports with a time's operands, and serves the reads that come just before it. */
  private supply(group: number, time: number, half: number): void {
    const { schedule, loop, feedBack, idleRows, accumulators, broadcast, operands } = this;
    if (time > 0) loop.feedBack(feedBack[0], feedBack[1], oddHalf - half, half, schedule.masks.byteOffset + 16 * time);
    const reads = schedule.listAt(group, time);
    for (let limb = 0; limb < accumulators.length; limb++) {
      if (time === 0) accumulators[limb].supply(group);
      if (time === 1) accumulators[limb].resume(group, half);
      if (schedule.readCounts[reads] > 0) accumulators[limb].serve(reads, half);
    }
    for (let limb = 0; limb < broadcast.length; limb++) broadcast[limb].supply(time, half);
    for (let limb = 0; limb < operands.length; limb++) operands[limb].supply(group * schedule.rows, time, half);
    if (schedule.lanesIn(group) < schedule.rows) loop.copy(idleRows[0], idleRows[1], 0, half);
    this.probe?.read(group, time, half);
  }
}
