import type { FactorForm } from "../../../../machine/lane-designs.ts";
import type { Channel } from "../../../../machine/machine.ts";
import { indices } from "../../../../math/integers.ts";
import type { Netlist } from "../../../../netlist/netlist.ts";
import { kernelsOn, type Kernels as SlicingKernels } from "../../../../netlist/wide/kernels.ts";
import { limbsOf } from "../../../../netlist/wide/layout.ts";
import { type LoopKernels, loopKernelsOn, oddHalf } from "../../../../netlist/wide/loop-kernels.ts";
import { type LoopCircuit, layOutLoop, placed, type Span } from "../../../../netlist/wide/loop-layout.ts";
import type { Sampler } from "../../../../tech/sampler.ts";
import { encodings } from "../../../../units/encodings.ts";
import type { Arena } from "../../../../wasm/arena.ts";
import type { Kernels } from "../kernels.ts";
import { Codes, type Planes } from "../planes.ts";
import type { Differs } from "../unit-checker.ts";
import { BroadcastLimb, bitTable, OperandLimb } from "./factors.ts";
import { LaneProbe } from "./probe.ts";
import { type Schedule, stretches } from "./schedule.ts";

/** Up to 32 bits of the accumulators. */
interface AccumulatorLimb {
  /** The slots of the port, and tables for slicing it and the output. */
  readonly slots: Span;
  readonly inputTable: number;
  readonly outputTable: number;
  readonly zero: number;
  /** By lane: the accumulators before the log and after it, and the same for what went into the latest step. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  readonly addendsBefore: Int32Array;
  readonly addendsAfter: Int32Array;
  /** What each read of the log gave. */
  readonly read: Int32Array;
}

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
  private readonly slicing: SlicingKernels;
  private readonly broadcast: BroadcastLimb[];
  private readonly operands: OperandLimb[];
  private readonly accumulators: AccumulatorLimb[];
  private readonly feedBack: Span;
  /** By lane and then stretch. */
  private readonly addends: Codes;
  private readonly column: Int32Array;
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
    this.slicing = kernelsOn(arena.memory);
    const { inputs, output, zeros, spare } = this.circuit;
    const [first, second, addend] = inputs;
    this.probe = sampler && new LaneProbe(sampler, schedule, [first, second, addend], arena);
    const [zero] = encodings[channel.encoding].codes(0n, channel.modulus.value);
    this.broadcast = inLimbs(first).map((slots) => new BroadcastLimb(schedule, slots, this.slicing, this.loop, arena));
    this.operands = inLimbs(second).map(
      (slots) => new OperandLimb(schedule, slots, spare, this.slicing, this.loop, arena),
    );
    for (const [limb, { words }] of this.operands.entries())
      words.fill(limbOf(form.stored(zero, 1), limb), lanes, 2 * lanes);
    const tableOf = (slots: readonly number[], other: number): number => bitTable(arena, (bit) => slots[bit] ?? other);
    this.accumulators = inLimbs(addend).map((slots, limb) => ({
      slots: placed(arena, slots),
      inputTable: tableOf(slots, spare),
      outputTable: tableOf(inLimbs(output)[limb], zeros),
      zero: limbOf(zero, limb),
      before: new Int32Array(lanes).fill(limbOf(zero, limb)),
      after: new Int32Array(lanes),
      addendsBefore: new Int32Array(lanes),
      addendsAfter: new Int32Array(lanes),
      read: arena.words(schedule.startTap + 1),
    }));
    this.feedBack = placed(
      arena,
      addend.flatMap((slot, bit) => [output[bit], slot]),
    );
    this.addends = new Codes(
      channel,
      this.accumulators.map(() => arena.words(groups * rows * stretches)),
    );
    this.column = arena.words(rows * stretches);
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
    for (const [limb, { read }] of this.accumulators.entries()) {
      const plane = planes[limb];
      for (let index = 0, { reads, readValue } = log; index < reads; index++) {
        if (plane[readValue[index]] === read[index]) continue;
        plane[readValue[index]] = read[index];
        changed.add(readValue[index]);
      }
    }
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
    for (const { before, after, addendsBefore, addendsAfter } of this.accumulators) {
      before.set(after);
      addendsBefore.set(addendsAfter);
    }
    this.toggles += this.pendingToggles;
    this.hasRun = false;
  }

  private runSteps(): void {
    const { schedule } = this;
    const { log } = schedule;
    this.pendingToggles = 0;
    for (const { before, after } of this.accumulators) after.set(before);
    if (log.steps > 0) {
      this.addends.guessAll(this.kernels, 0, schedule.guesses);
      for (const [limb, { addendsBefore }] of this.accumulators.entries())
        for (const [lane, word] of addendsBefore.entries()) this.addends.planes[limb][lane * stretches] = word;
      for (const factors of this.broadcast) factors.slice();
      for (let group = 0; group < schedule.groups; group++) {
        let toggles = this.runGroup(group);
        while (this.correctAddends(group)) toggles = this.runGroup(group);
        this.pendingToggles += toggles;
      }
    }
    const last = 1 + log.readAfter.subarray(0, log.reads).findLastIndex((after) => after < log.steps);
    for (const { after, read, zero } of this.accumulators) {
      for (let index = last; index < log.reads; index++) {
        read[index] = after[log.readLane[index]];
        after[log.readLane[index]] = zero;
      }
    }
  }

  /** Returns the toggles. A gate falls as often as it rises, but for where it starts and ends. */
  private runGroup(group: number): number {
    const { schedule, loop, circuit } = this;
    const { rows, length, masks } = schedule;
    const { gates, spare } = circuit;
    // V8 calls WebAssembly more quickly without spread arguments.
    const [program, programEnd] = circuit.program;
    const [pairs, pairsEnd] = this.feedBack;
    for (const [limb, { inputTable }] of this.accumulators.entries())
      this.slicing.slice(
        this.addends.planes[limb].byteOffset + 4 * group * rows * stretches,
        inputTable,
        rows,
        this.column.byteOffset,
      );
    this.supplyFactors(group, 0, 0);
    loop.runEven(program, programEnd);
    let toggles = loop.countOnes(...gates, spare);
    for (let time = 1; time <= length; time++) {
      const half = time % 2 === 1 ? oddHalf : 0;
      loop.feedBack(pairs, pairsEnd, oddHalf - half, half, masks.byteOffset + 16 * time);
      if (time === 1) this.resume(group, half);
      this.serveReads(group, time, half);
      this.supplyFactors(group, time, half);
      if (half === oddHalf) loop.runOdd(program, programEnd);
      else toggles += 2 * loop.runCounting(program, programEnd, spare);
    }
    return toggles - loop.countOnes(...gates, spare);
  }

  private supplyFactors(group: number, time: number, half: number): void {
    const { loop, idleRows } = this;
    const firstLane = group * this.schedule.rows;
    for (const factors of this.broadcast) factors.supply(time, half);
    for (const factors of this.operands) factors.supply(firstLane, time, half);
    if (group === this.schedule.groups - 1 && idleRows[1] > idleRows[0]) loop.copy(...idleRows, 0, half);
    this.probe?.read(group, time, half);
  }

  private rowsIn(group: number): number {
    const { rows, log } = this.schedule;
    return Math.min(rows, log.lanes - group * rows);
  }

  /** The first stretch goes on from the accumulators as the log before left them. */
  private resume(group: number, half: number): void {
    const { taps, startTap, rows } = this.schedule;
    for (const { slots, before, read } of this.accumulators) {
      for (let row = 0, lane = group * rows; row < this.rowsIn(group); row++, lane++)
        this.loop.exchange(
          slots[0],
          slots[1],
          half + 16 * row,
          taps.byteOffset,
          startTap,
          before[lane],
          read.byteOffset,
        );
    }
  }

  private serveReads(group: number, time: number, half: number): void {
    const { schedule } = this;
    const first = schedule.firstRead[schedule.listAt(group, time)];
    if (first < 0) return;
    for (const { slots, zero, read } of this.accumulators)
      this.loop.exchange(slots[0], slots[1], half, schedule.taps.byteOffset, first, zero, read.byteOffset);
  }

  /** Gives each stretch the addend that the one before ended with, and notes how the last ended. Returns whether any changed. */
  private correctAddends(group: number): boolean {
    const { column, slicing } = this;
    const { rows, live } = this.schedule;
    const count = this.rowsIn(group);
    let changes = 0;
    for (const [limb, { slots, inputTable, outputTable, after, addendsAfter }] of this.accumulators.entries()) {
      const addends = this.addends.planes[limb];
      const mask = -1 >>> (32 - (slots[1] - slots[0]) / 4);
      slicing.unslice(column.byteOffset, inputTable, rows);
      for (let row = 0, lane = group * rows; row < count; row++, lane++) {
        for (let stretch = 1; stretch < live; stretch++) {
          const ended = column[row * stretches + stretch - 1] & mask;
          changes |= addends[lane * stretches + stretch] ^ ended;
          addends[lane * stretches + stretch] = ended;
        }
        addendsAfter[lane] = column[row * stretches + live - 1] & mask;
      }
      slicing.unslice(column.byteOffset, outputTable, rows);
      for (let row = 0, lane = group * rows; row < count; row++, lane++)
        after[lane] = column[row * stretches + live - 1];
    }
    return changes !== 0;
  }
}
