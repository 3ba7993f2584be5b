import type { ChannelStep, ConverterStep } from "../../../isa/instructions.ts";
import { type Machine, type MachineUnit, unitsOf } from "../../machine/machine.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import { WideEvaluator } from "../../netlist/wide/evaluator.ts";
import { limbsOf, mostBytes } from "../../netlist/wide/layout.ts";
import { encodings } from "../../units/encodings.ts";
import { type Exact, isSmall } from "../exact.ts";
import type { WordEngine } from "../word-engine.ts";
import { Checker } from "./checker.ts";
import { Codes, type Planes, writeBits } from "./planes.ts";
import { Records } from "./records.ts";
import { type Batch, checkAll, Repair } from "./repair.ts";

/** A netlist gave another value than integer arithmetic, so the program has been running on wrong data. */
export class Divergence extends Error {}

export interface Batching {
  /** How many results may wait to be checked. */
  readonly window?: number;
}

/** More values than any one instruction makes. */
const margin = 8;

/** In binary, the values with these first numbers are those numbers: shift amounts and flags. */
const constants = 256;

function diverge(): never {
  throw new Divergence();
}

/**
 * The values and operations since the last check. Values are numbered: first the slots' contents as of that check,
 * then zero, then a window of new ones in program order. Each has a code in each channel, and may have binary bits.
 */
export class Ledger {
  readonly zero: number;
  readonly records: Readonly<Record<ChannelStep | ConverterStep, Records>>;
  readonly codes: readonly Codes[];
  private readonly binary: Planes;
  private readonly start: number;
  private count = 0;
  /** The window's exact values, but for the very large, which are listed apart. */
  private readonly values: Float64Array;
  private readonly large: { id: number; value: Exact }[] = [];
  private readonly checkers = new Map<MachineUnit, Checker>();
  private readonly repair: Repair;

  constructor(
    private readonly machine: Machine,
    netlistOf: (unit: MachineUnit) => Netlist,
    slots: number,
    { window = 2 ** 16 }: Batching,
  ) {
    const { channels, converters } = machine;
    this.zero = slots;
    this.start = Math.max(slots + 1, constants);
    this.values = new Float64Array(window + margin);
    const size = this.start + this.values.length;
    this.repair = new Repair(size);
    const binaryBits = Math.max(33, converters.rev.netlist.outputs[0].nodes.length);
    const limbs = [binaryBits, ...channels.map(({ width }) => width)].map(limbsOf);
    const evaluator = new WideEvaluator(
      Math.max(...unitsOf(machine).map(({ netlist }) => mostBytes(netlist))),
      size * limbs.reduce((total, count) => total + count),
    );
    const [binary, ...stored] = limbs.map((length) => Array.from({ length }, () => evaluator.table(size)));
    this.codes = channels.map((channel, index) => new Codes(channel, stored[index]));
    for (const codes of this.codes) {
      codes.guess(this.zero, 0);
      for (const plane of codes.planes) plane.fill(plane[this.zero], 0, plane[this.zero] === 0 ? 0 : slots);
    }
    for (let id = 0; id < constants; id++) binary[0][id] = id;
    this.binary = binary;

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
    const kinds = Object.values({ ...channels[0].units, ...converters });
    this.records = Object.fromEntries(
      kinds.map(({ op, netlist }) => [op, new Records(netlist.inputs.length)]),
    ) as Ledger["records"];
  }

  get isFull(): boolean {
    return this.count + margin > this.values.length;
  }

  togglesOf(unit: MachineUnit): number {
    return this.checkers.get(unit)?.toggles ?? 0;
  }

  /** Numbers a new value. */
  add(value: Exact): number {
    const id = this.next;
    if (typeof value === "number" && isSmall(value)) this.values[this.count] = value;
    else this.large.push({ id, value });
    this.count++;
    return id;
  }

  /** The number that the next new value will get. */
  get next(): number {
    return this.start + this.count;
  }

  /** Numbers the running totals of as much of a dot product as the word engine and the window will take. Returns how many. */
  addTotals(exact: WordEngine, d: number, a: number, b: number, count: number): number {
    const done = exact.dot(d, a, b, Math.min(count, this.values.length - margin - this.count), this.values, this.count);
    this.count += done;
    return done;
  }

  /** Numbers a new value that a converter takes or gives. */
  addBinary(value: Exact): number {
    const id = this.add(value);
    writeBits(this.binary, id, value);
    return id;
  }

  /** Puts all the operations through the netlists, and empties the window. Throws a Divergence if a value was wrong. */
  check(): void {
    const { channels, converters } = this.machine;
    const batchOf = (unit: MachineUnit, channel: number): Batch => ({
      checker: this.checkers.get(unit) as Checker,
      operations: this.records[unit.op].in(channel),
    });
    const readers = Object.values(converters).map((unit) => batchOf(unit, 0));
    const writers = channels.flatMap(({ units: { get, ...units }, encoding }, channel) => {
      readers.push(batchOf(get, channel));
      const batches = Object.values(units)
        .map((unit) => batchOf(unit, channel))
        .filter(({ operations }) => operations.length > 0);
      if (batches.length === 0) return [];
      this.codes[channel].guessAll(this.start, this.values, this.count);
      for (const { id, value } of this.large) this.codes[channel].guess(id, value);
      if (encodings[encoding].redundant) this.repair.settle(batches, this.start, this.start + this.count);
      else for (const batch of batches) checkAll(batch, diverge);
      return batches;
    });
    for (const batch of readers) checkAll(batch, diverge);
    for (const { checker, operations } of [...writers, ...readers]) checker.retire(operations);
    for (const records of Object.values(this.records)) records.clear();
    this.count = this.large.length = 0;
  }
}
