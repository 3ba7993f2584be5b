import { sumOperands } from "../../../isa/registers.ts";
import type { Machine, MachineUnit } from "../../machine/machine.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import type { Arithmetic, Engine } from "../engine.ts";
import { type Exact, exact as exactOf, lowWord, modulo, plus, rounded, shiftedDown } from "../exact.ts";
import type { WordEngine } from "../word-engine.ts";
import { type Batching, Ledger } from "./ledger.ts";
import { allChannels, type Records } from "./records.ts";
import { mixed, Slots } from "./slots.ts";

/**
 * The gate engine at speed. The program runs ahead on the word engine while its operations are recorded. Now and then
 * the records go through the netlists, 2,048 at a time, which confirms every result and counts the toggles.
 */
export class BatchedEngine implements Engine {
  private readonly ledger: Ledger;
  private readonly records: Ledger["records"];
  private readonly slots: Slots;
  private readonly channels: number;
  private readonly range: Exact;
  private readonly lowest: Exact;

  constructor(
    machine: Machine,
    private readonly exact: WordEngine,
    netlistOf: (unit: MachineUnit) => Netlist,
    slots: number,
    batching: Batching,
  ) {
    this.ledger = new Ledger(machine, netlistOf, slots, batching);
    this.records = this.ledger.records;
    this.channels = machine.channels.length;
    this.slots = new Slots(slots, this.channels);
    [this.range, this.lowest] = [machine.set.range, -(machine.set.range / 2n)].map(exactOf);
  }

  /** As of the last `check`. */
  togglesOf(unit: MachineUnit): number {
    return this.ledger.togglesOf(unit);
  }

  /** Puts all that is recorded through the netlists. Throws a Divergence if they disagree with the run so far. */
  check(): void {
    this.ledger.check();
    this.slots.retire(this.ledger.codes);
  }

  operate(op: Arithmetic, d: number, a: number, b: number): void {
    const { exact, ledger, slots } = this;
    const { holds } = slots;
    if (ledger.isFull) this.check();
    const negated = op === "msu" ? ledger.add(-exact.valueAt(a)) : 0;
    exact.operate(op, d, a, b);
    const result = ledger.add(exact.valueAt(d));
    if (holds[a] !== mixed && holds[b] !== mixed && holds[d] !== mixed) {
      this.record(op, result, allChannels, holds[a], holds[b], holds[d], negated);
    } else
      for (let channel = 0; channel < this.channels; channel++) this.recordIn(op, result, channel, d, a, b, negated);
    slots.assign(d, result);
  }

  dot(d: number, a: number, b: number, count: number): number {
    const { ledger, slots } = this;
    const first = ledger.next;
    // The word engine stops at a slot that was written by channel, so none of these is mixed.
    const done = ledger.addTotals(this.exact, d, a, b, count);
    if (done === 0) return 0;
    this.records.mac.addChain(first, done, slots.holds, a, b, slots.holds[d]);
    slots.assign(d, first + done - 1);
    return done;
  }

  operateInChannel(op: Arithmetic, d: number, a: number, b: number, channel: number): void {
    const { exact, ledger } = this;
    if (ledger.isFull) this.check();
    const negated = op === "msu" ? ledger.add(-exact.residueAt(a, channel)) : 0;
    exact.operateInChannel(op, d, a, b, channel);
    const result = ledger.add(exact.residueAt(d, channel));
    this.recordIn(op, result, channel, d, a, b, negated);
    this.slots.assignIn(d, channel, result);
  }

  sum(d: number, first: number, last: number): void {
    const { exact, ledger, slots } = this;
    const { sum } = this.records;
    if (ledger.isFull) this.check();
    exact.sum(d, first, last);
    const result = ledger.add(exact.valueAt(d));
    for (let channel = 0; channel < this.channels; channel++) {
      const index = sum.add(result, channel, 0, 0, 0);
      for (let port = 0; port < sumOperands; port++) {
        sum.operands[port][index] = first + port <= last ? slots.in(first + port, channel) : ledger.zero;
      }
    }
    slots.assign(d, result);
  }

  move(d: number, a: number): void {
    this.exact.move(d, a);
    this.slots.copy(d, a);
  }

  clear(d: number): void {
    this.exact.clear(d);
    this.slots.assign(d, this.ledger.zero);
  }

  forward(d: number, value: number): void {
    this.exact.forward(d, value);
    this.slots.assign(d, this.convertIn(value, allChannels));
  }

  put(d: number, value: number, channel: number): void {
    this.exact.put(d, value, channel);
    this.slots.assignIn(d, channel, this.convertIn(value, channel));
  }

  get(a: number, channel: number, word: number): number {
    if (this.ledger.isFull) this.check();
    const result = this.exact.get(a, channel, word);
    this.records.get.add(
      this.ledger.addBinary(this.exact.residueAt(a, channel)),
      channel,
      this.slots.in(a, channel),
      0,
      0,
    );
    return result;
  }

  reverse(a: number, signed: boolean, shift: number): number {
    this.exact.reverse(a, signed, shift);
    return lowWord(this.shifted(a, this.seen(a, signed), signed, shift, true));
  }

  reverseWord(a: number, signed: boolean, word: number): number {
    this.exact.reverseWord(a, signed, word);
    return lowWord(this.shifted(a, this.seen(a, signed), signed, 32 * word, false));
  }

  scale(d: number, a: number, shift: number): void {
    const value = this.seen(a, true);
    this.exact.scale(d, a, shift);
    this.slots.assign(d, this.convertIn(this.shifted(a, value, true, shift, true), allChannels));
  }

  compare(a: number, b: number): number {
    if (this.ledger.isFull) this.check();
    const result = this.exact.compare(a, b);
    const first = this.convertOut(a, this.seen(a, true), true);
    const second = b < 0 ? 0 : this.convertOut(b, this.seen(b, true), true);
    this.records.cmp.add(this.ledger.addBinary(result), allChannels, first, second, 0);
    return result;
  }

  private recordsOf(op: Exclude<Arithmetic, "msu">): Records {
    const { records } = this;
    // Spelt out, since a lookup by a varying name is several times slower.
    if (op === "mac") return records.mac;
    return op === "mul" ? records.mul : op === "add" ? records.add : op === "sub" ? records.sub : records[op];
  }

  private record(
    op: Arithmetic,
    result: number,
    channel: number,
    a: number,
    b: number,
    d: number,
    negated: number,
  ): void {
    if (op === "msu") this.records.neg.add(negated, channel, a, 0, 0);
    this.recordsOf(op === "msu" ? "mac" : op).add(result, channel, op === "msu" ? negated : a, b, d);
  }

  private recordIn(
    op: Arithmetic,
    result: number,
    channel: number,
    d: number,
    a: number,
    b: number,
    negated: number,
  ): void {
    const { slots } = this;
    this.record(op, result, channel, slots.in(a, channel), slots.in(b, channel), slots.in(d, channel), negated);
  }

  /** The converter reads the new value's binary bits, and writes its codes. */
  private convertIn(value: Exact, channel: number): number {
    if (this.ledger.isFull) this.check();
    const id = this.ledger.addBinary(value);
    this.records.fwd.add(id, channel, id, 0, 0);
    return id;
  }

  /** A slot's value as the reverse converter gives it, which is another if it has overflowed. */
  private seen(slot: number, signed: boolean): Exact {
    const value = this.exact.valueAt(slot);
    const lowest = signed ? this.lowest : 0;
    return value >= lowest && value < plus(lowest, this.range)
      ? value
      : plus(modulo(plus(value, -lowest), this.range), lowest);
  }

  private convertOut(slot: number, value: Exact, signed: boolean): number {
    const { rev } = this.records;
    const id = this.ledger.addBinary(value);
    const index = rev.add(id, allChannels, 0, 0, 0);
    for (let channel = 0; channel < this.channels; channel++)
      rev.operands[channel][index] = this.slots.in(slot, channel);
    rev.operands[this.channels][index] = signed ? 1 : 0;
    return id;
  }

  private shifted(slot: number, value: Exact, signed: boolean, amount: number, round: boolean): Exact {
    if (this.ledger.isFull) this.check();
    const converted = this.convertOut(slot, value, signed);
    const result = round ? rounded(value, amount) : shiftedDown(value, amount);
    this.records.shift.add(this.ledger.addBinary(result), allChannels, converted, amount, round ? 1 : 0);
    return result;
  }
}
