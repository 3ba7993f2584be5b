import type { Step } from "../../../../isa/instructions.ts";
import { limits } from "../../../../isa/presets.ts";
import { allOps, type Op, unchanged } from "../../../../isa/unit-kinds.ts";
import type { Machine } from "../../../machine/machine.ts";
import type { Arena } from "../../../wasm/arena.ts";
import { type Exact, isSmall } from "../../core/exact.ts";
import { type FlowStep, firstConstant, wordSlot } from "../../core/flow.ts";
import type { WordEngine } from "../word-engine.ts";
import { type Kernels, kernelsOn } from "./kernels.ts";
import { LaneLog } from "./lanes/log.ts";
import { Records } from "./records.ts";
import { Slots } from "./slots.ts";

/**
 * Values are numbered: first the slots' contents as of the last check, then a window of new ones in program order.
 * So the constants keep the numbers of their slots.
 */
export class Numbering {
  /** How many numbers the window has with its margin, and how many there are in all. */
  readonly capacity: number;
  readonly size: number;

  constructor(
    /** The number of slots, and so that of the window's first value. */
    readonly start: number,
    /** The units that the program's instructions pass through. */
    private readonly steps: ReadonlySet<Step>,
    /** How many results may wait to be checked. */
    readonly window = steps.has("lane") ? 3 * 2 ** 14 : 2 ** 15,
  ) {
    // The margin is more numbers than any one instruction takes, and leaves room for a kernel to overrun.
    this.capacity = window + limits.channels * (firstConstant - wordSlot);
    this.size = start + this.capacity;
  }

  /** The most records that a kind of unit can get. Needless room makes V8 collect garbage at every run. */
  mostRecords(op: Op): number {
    return this.uses(op) && op !== "lane" ? this.capacity : 0;
  }

  uses(op: Op): boolean {
    return this.steps.has(op);
  }
}

/** A list of records for each kind of unit, in the order of `allOps`. Those of kinds that are not `wanted` stay empty. */
export function listsFor(
  { units }: Machine,
  numbering: Numbering,
  arena: Arena,
  wanted: (op: Op) => boolean = () => true,
): Records[] {
  return allOps.map((op) => {
    const ports = units.find((unit) => unit.op === op)?.netlist.inputs.length ?? 0;
    return new Records(arena, ports, wanted(op) ? numbering.mostRecords(op) : 0);
  });
}

/** Whether a step's result can go by the number of its operand: one value, in binary before and in codes after. */
export function keepsNumber({ kind, ports, operands }: FlowStep): boolean {
  return kind.reference === unchanged && ports[0] === "binary" && operands[0] < firstConstant;
}

const macIndex = allOps.indexOf("mac");
const bcastIndex = allOps.indexOf("bcast");
const feedIndex = allOps.indexOf("feed");

/** The values and operations since the last check. */
export class OperationLog {
  readonly slots: Slots;
  readonly records: readonly Records[];
  /** The window's exact values, but for the very large, which are listed apart. The one word of `filled` counts them. */
  readonly values: Float64Array;
  readonly filled: Int32Array;
  readonly large = new Map<number, Exact>();
  readonly kernels: Kernels;
  /** Given if the program uses the lanes. */
  readonly lanes: LaneLog | undefined;

  constructor(
    machine: Machine,
    readonly numbering: Numbering,
    arena: Arena,
  ) {
    this.slots = new Slots(arena, numbering.start, machine.channels.length);
    this.records = listsFor(machine, numbering, arena);
    this.values = arena.doubles(numbering.capacity);
    this.filled = arena.words(1);
    this.kernels = kernelsOn(arena.memory);
    const usesLanes = machine.array !== undefined && numbering.uses("lane");
    this.lanes = usesLanes ? new LaneLog(machine.plan.lanes, numbering.capacity, arena) : undefined;
  }

  /** How many more numbers the window has. An instruction may start as long as it has any. */
  get room(): number {
    return this.numbering.window - this.filled[0];
  }

  /** Numbers a new value. */
  add(value: Exact): number {
    const index = this.filled[0]++;
    const id = this.numbering.start + index;
    if (typeof value === "number" && isSmall(value)) this.values[index] = value;
    else this.large.set(id, value);
    return id;
  }

  valueAt(id: number): Exact {
    return this.large.get(id) ?? this.values[id - this.numbering.start];
  }

  /** For a value with a record in each channel. It uses up as many numbers, so that no list of records outgrows the window. */
  addForEachChannel(value: Exact): number {
    this.filled[0] += this.slots.channels - 1;
    return this.add(value);
  }

  /** Runs and records as much of a dot product as the word engine and the window will take. Returns how many MACs. */
  addDot(exact: WordEngine, d: number, a: number, b: number, count: number): number {
    const { slots, filled } = this;
    const macs = this.records[macIndex];
    const done = exact.dot(d, a, b, Math.min(count, this.room), this.values, filled[0]);
    if (done === 0) return 0;
    // The word engine stops at a slot that was written by channel, so none of these is mixed.
    const first = this.numbering.start + filled[0];
    const at = macs.words.byteOffset + 4 * macs.extend(done);
    const holds = slots.holds.byteOffset;
    this.kernels.chain(at, at + 4 * macs.stride * done, holds + 4 * a, holds + 4 * b, slots.holds[d], first);
    filled[0] += done;
    slots.assign(d, first + done - 1);
    return done;
  }

  /** Numbers and records the factors in consecutive slots, none of them mixed, on their way to the lanes. Returns the first number. */
  addEntering(op: "bcast" | "feed", values: Float64Array, slot: number, count: number): number {
    const records = this.records[op === "bcast" ? bcastIndex : feedIndex];
    const index = this.filled[0];
    const first = this.numbering.start + index;
    const at = records.words.byteOffset + 4 * records.extend(count);
    const operands = this.slots.holds.byteOffset + 4 * slot;
    const copies = this.values.byteOffset + 8 * index;
    this.kernels.passOn(at, at + 4 * records.stride * count, operands, first, values.byteOffset + 8 * slot, copies);
    this.filled[0] += count;
    return first;
  }

  clear(): void {
    for (const records of this.records) records.clear();
    this.filled[0] = 0;
    this.large.clear();
    this.lanes?.clear();
  }
}
