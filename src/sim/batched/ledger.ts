import type { ChannelStep, ConverterStep } from "../../../isa/instructions.ts";
import { type Machine, type MachineUnit, unitsOf } from "../../machine/machine.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import { WideEvaluator } from "../../netlist/wide/evaluator.ts";
import { limbsOf, mostBytes } from "../../netlist/wide/layout.ts";
import { encodings } from "../../units/encodings.ts";
import { type Exact, isSmall } from "../exact.ts";
import type { WordEngine } from "../word-engine.ts";
import { type Batch, Checker, checkAll } from "./checker.ts";
import { type Kernels, kernelsOn } from "./kernels.ts";
import { Codes, type Planes, writeAllBits, writeBits } from "./planes.ts";
import { Records } from "./records.ts";
import { Repair } from "./repair.ts";
import { Slots } from "./slots.ts";
import { ZeroHabits } from "./zeros.ts";

/** A netlist gave another value than integer arithmetic, so the program has been running on wrong data. */
export class Divergence extends Error {}

export interface Batching {
  /** How many results may wait to be checked. */
  readonly window?: number;
}

/** More numbers than any one instruction takes, with room for a kernel to overrun. */
const margin = 32;

/** In binary, the values with these first numbers are those numbers: shift amounts and flags. */
const constants = 256;

function diverge(): never {
  throw new Divergence();
}

/** For units whose results have one code each, which must be the guessed one. */
function confirm(batches: readonly Batch[]): void {
  for (const batch of batches) {
    checkAll(batch, diverge);
    batch.checker.retire(batch.operations);
  }
}

/**
 * The values and operations since the last check. Values are numbered: first the slots' contents as of that check,
 * then zero, then a window of new ones in program order. Each has a code in each channel, and binary bits.
 */
export class Ledger {
  readonly zero: number;
  readonly slots: Slots;
  readonly records: Readonly<Record<ChannelStep | ConverterStep, Records>>;
  private readonly codes: readonly Codes[];
  private readonly binary: Planes;
  private readonly start: number;
  private readonly window: number;
  private count = 0;
  /** The window's exact values, but for the very large, which are listed apart. */
  private readonly values: Float64Array;
  private readonly large: { id: number; value: Exact }[] = [];
  private readonly checkers = new Map<MachineUnit, Checker>();
  private readonly kernels: Kernels;
  private readonly repair: Repair;
  private readonly habits: readonly (ZeroHabits | undefined)[];

  constructor(
    private readonly machine: Machine,
    netlistOf: (unit: MachineUnit) => Netlist,
    slots: number,
    { window = 2 ** 16 }: Batching,
  ) {
    const { channels, converters } = machine;
    this.zero = slots;
    this.start = Math.max(slots + 1, constants);
    this.window = window;
    const capacity = window + margin;
    const size = this.start + capacity;
    const binaryBits = Math.max(33, converters.rev.netlist.outputs[0].nodes.length);
    const limbs = [binaryBits, ...channels.map(({ width }) => width)].map(limbsOf);
    const netlists = unitsOf(machine).map(({ netlist }) => netlist);
    const kinds = Object.values({ ...channels[0].units, ...converters });
    const tables = [
      ...[2 * capacity, slots, size],
      ...limbs.map((count) => count * size),
      ...netlists.map(Checker.wordsFor),
      ...kinds.map(({ netlist }) => Records.wordsFor(netlist.inputs.length, capacity)),
    ];
    const evaluator = new WideEvaluator(
      Math.max(...netlists.map(mostBytes)),
      tables.reduce((total, words) => total + words),
    );
    this.kernels = kernelsOn(evaluator.memory);
    this.values = new Float64Array(evaluator.memory.buffer, evaluator.table(2 * capacity).byteOffset, capacity);
    this.slots = new Slots(evaluator.table(slots), channels.length);
    this.repair = new Repair(evaluator, this.kernels, size);
    this.records = Object.fromEntries(
      kinds.map(({ op, netlist }) => [op, new Records(evaluator, netlist.inputs.length, capacity)]),
    ) as Ledger["records"];

    const [binary, ...stored] = limbs.map((length) => Array.from({ length }, () => evaluator.table(size)));
    this.codes = channels.map((channel, index) => new Codes(channel, stored[index]));
    for (const codes of this.codes) {
      codes.guess(this.zero, 0);
      for (const plane of codes.planes) plane.fill(plane[this.zero], 0, plane[this.zero] === 0 ? 0 : slots);
    }
    for (let id = 0; id < constants; id++) binary[0][id] = id;
    this.binary = binary;
    this.habits = channels.map(({ encoding, modulus }, index) =>
      encoding === "double-zero" && stored[index].length === 1
        ? new ZeroHabits(this.kernels, stored[index][0], Number(modulus.value))
        : undefined,
    );

    const connect = (unit: MachineUnit, inputAt: (port: number) => Planes | undefined, output: Planes): void => {
      const inputs = unit.netlist.inputs.map((_, port) => inputAt(port) ?? binary);
      this.checkers.set(unit, new Checker(netlistOf(unit), inputs, output, evaluator));
    };
    for (const [channel, { planes }] of this.codes.entries()) {
      for (const unit of Object.values(channels[channel].units)) {
        connect(unit, () => (unit.op === "fwd" ? binary : planes), unit.op === "get" ? binary : planes);
      }
    }
    for (const unit of Object.values(converters))
      connect(unit, (port) => (unit.op === "rev" ? this.codes[port]?.planes : binary), binary);
  }

  togglesOf(unit: MachineUnit): number {
    return this.checkers.get(unit)?.toggles ?? 0;
  }

  /** To be called before an instruction reads any value's number, since a check renumbers them. */
  makeRoom(): void {
    if (this.count >= this.window) this.check();
  }

  /** Numbers a new value. */
  add(value: Exact): number {
    const index = this.count++;
    if (typeof value === "number" && isSmall(value)) this.values[index] = value;
    else this.addLarge(index, value);
    return this.start + index;
  }

  /** For a value with a record in each channel. It uses up as many numbers, so that no list of records outgrows the window. */
  addForEachChannel(value: Exact): number {
    this.count += this.codes.length - 1;
    return this.add(value);
  }

  /** Runs and records as much of a dot product as the word engine and the window will take. Returns how many MACs. */
  addDot(exact: WordEngine, d: number, a: number, b: number, count: number): number {
    const {
      slots,
      records: { mac },
    } = this;
    const done = exact.dot(d, a, b, Math.min(count, this.window - this.count), this.values, this.count);
    if (done === 0) return 0;
    // The word engine stops at a slot that was written by channel, so none of these is mixed.
    const first = this.start + this.count;
    const at = mac.words.byteOffset + 4 * mac.used;
    const holds = slots.holds.byteOffset;
    this.kernels.chain(at, at + 4 * mac.stride * done, holds + 4 * a, holds + 4 * b, slots.holds[d], first);
    mac.used += mac.stride * done;
    this.count += done;
    slots.assign(d, first + done - 1);
    return done;
  }

  /** Puts all the operations through the netlists, and empties the window. Throws a Divergence if a value was wrong. */
  check(): void {
    const { channels, converters } = this.machine;
    if (this.count > 0) {
      writeAllBits(this.kernels, this.binary, this.start, this.values.subarray(0, this.count));
      for (const { id, value } of this.large) writeBits(this.binary, id, value);
    }
    for (const [
      channel,
      {
        units: { get, ...writers },
      },
    ] of channels.entries()) {
      this.settle(channel, this.batchesOf(Object.values(writers), channel));
      confirm(this.batchesOf([get], channel));
    }
    confirm(this.batchesOf(Object.values(converters), 0));
    for (const records of Object.values(this.records)) records.clear();
    this.count = this.large.length = 0;
    this.slots.retire(this.codes);
  }

  private addLarge(index: number, value: Exact): void {
    this.large.push({ id: this.start + index, value });
  }

  private batchesOf(units: readonly MachineUnit[], channel: number): Batch[] {
    return units
      .map((unit) => ({ checker: this.checkers.get(unit) as Checker, operations: this.records[unit.op].in(channel) }))
      .filter(({ operations }) => operations.length > 0);
  }

  /** Finds the codes of the results that one channel's units give. */
  private settle(channel: number, batches: readonly Batch[]): void {
    if (batches.length === 0) return;
    const { start, count } = this;
    const [codes, habits] = [this.codes[channel], this.habits[channel]];
    codes.guessAll(this.kernels, start, this.values.subarray(0, count));
    for (const { id, value } of this.large) codes.guess(id, value);
    if (!encodings[this.machine.channels[channel].encoding].redundant) {
      confirm(batches);
      return;
    }
    const repair = (): void => this.repair.settle(batches, start, start + count);
    if (habits === undefined) repair();
    else habits.around(batches, repair);
    for (const { checker, operations } of batches) checker.retire(operations);
  }
}
