import type { ConverterStep } from "../../../isa/instructions.ts";
import { type Machine, type MachineUnit, unitsOf } from "../../machine/machine.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import type { WideEvaluator } from "../../netlist/wide/evaluator.ts";
import type { Arithmetic, Engine } from "../engine.ts";
import { type Exact, exact as exactOf, lowWord, modulo, plus, rounded, shiftedDown } from "../exact.ts";
import type { WordEngine } from "../word-engine.ts";
import { ChannelRecorder, lastingWords, storedOps } from "./channel.ts";
import { Queue } from "./queue.ts";
import { Repair } from "./repair.ts";
import { Store } from "./store.ts";

/** A netlist gave another value than integer arithmetic, so the program has been running on wrong data. */
export class Divergence extends Error {}

export interface Batching {
  readonly evaluator: WideEvaluator;
  /** How many words of results may wait to be checked. */
  readonly windowWords?: number;
}

/** More than any one instruction puts in the window. */
const windowMargin = 256;

const [neg, mac, fwd] = (["neg", "mac", "fwd"] as const).map((op) => storedOps.indexOf(op));

function queueNumber(op: Arithmetic): number {
  return op === "mac" || op === "msu" ? mac : storedOps.indexOf(op);
}

function diverge(): never {
  throw new Divergence();
}

/**
 * The gate engine at speed. The program runs ahead on the word engine while each unit's operands are queued. Now and
 * then the queues go through the netlists, 2,048 operations at a time, which confirms every result and counts toggles.
 */
export class BatchedEngine implements Engine {
  private readonly store: Store;
  private readonly repair: Repair;
  private readonly queues: Map<MachineUnit, Queue>;
  private readonly channels: ChannelRecorder[];
  private readonly readers: Queue[];
  private readonly converters: Record<ConverterStep, Queue>;
  private readonly range: Exact;
  private readonly lowest: Exact;
  /** The widths of the forward converters' input and of the reverse converter's result. */
  private readonly forwardBits: number;
  private readonly valueBits: number;

  constructor(
    private readonly machine: Machine,
    private readonly exact: WordEngine,
    netlistOf: (unit: MachineUnit) => Netlist,
    slots: number,
    { evaluator, windowWords = 2 ** 18 }: Batching,
  ) {
    const bases = [0];
    for (const channel of machine.channels) bases.push(bases[bases.length - 1] + lastingWords(channel, slots));
    this.store = new Store(bases[bases.length - 1], windowWords + windowMargin);
    this.repair = new Repair(this.store.words.length);
    this.queues = new Map(
      unitsOf(machine).map((unit) => [unit, new Queue(netlistOf(unit), this.store.words, evaluator)]),
    );
    const queueOf = (unit: MachineUnit): Queue => this.queues.get(unit) as Queue;
    this.channels = machine.channels.map(
      (channel, index) =>
        new ChannelRecorder(
          channel,
          storedOps.map((op) => queueOf(channel.units[op])),
          this.store,
          bases[index],
          slots,
        ),
    );
    this.readers = machine.channels.map(({ units }) => queueOf(units.get));
    const { rev, shift, cmp } = machine.converters;
    this.converters = { rev: queueOf(rev), shift: queueOf(shift), cmp: queueOf(cmp) };
    [this.range, this.lowest] = [machine.set.range, -(machine.set.range / 2n)].map(exactOf);
    this.forwardBits = machine.channels[0].units.fwd.netlist.inputs[0].nodes.length;
    this.valueBits = rev.netlist.outputs[0].nodes.length;
  }

  /** As of the last `check`. */
  togglesOf(unit: MachineUnit): number {
    return this.queues.get(unit)?.toggles ?? 0;
  }

  /** Puts all that is queued through the netlists. Throws a Divergence if they disagree with the run so far. */
  check(): void {
    const { store } = this;
    const confirm = (queue: Queue): void => {
      for (let block = 0; block < queue.blocks; block++) queue.check(block, diverge);
    };
    for (const { redundant, queues, order, recorded } of this.channels) {
      if (redundant) this.repair.settle(queues, order.subarray(0, recorded), [store.windowStart, store.next]);
      else queues.forEach(confirm);
    }
    [...this.readers, ...Object.values(this.converters)].forEach(confirm);
    for (const queue of this.queues.values()) queue.retire();
    for (const channel of this.channels) channel.retire();
    store.next = store.windowStart;
  }

  operate(op: Arithmetic, d: number, a: number, b: number): void {
    const { channels } = this;
    this.makeRoom();
    const negated = op === "msu" ? -this.exact.valueAt(a) : 0;
    this.exact.operate(op, d, a, b);
    const value = this.exact.valueAt(d);
    const number = queueNumber(op);
    for (let index = 0; index < channels.length; index++) {
      const channel = channels[index];
      const { holds } = channel;
      const first = op === "msu" ? channel.record(neg, holds[a], 0, 0, negated) : holds[a];
      channel.assign(d, channel.record(number, first, holds[b], holds[d], value));
    }
  }

  operateInChannel(op: Arithmetic, d: number, a: number, b: number, index: number): void {
    const channel = this.channels[index];
    const { holds } = channel;
    this.makeRoom();
    const negated = op === "msu" ? -this.exact.residueAt(a, index) : 0;
    this.exact.operateInChannel(op, d, a, b, index);
    const first = op === "msu" ? channel.record(neg, holds[a], 0, 0, negated) : holds[a];
    channel.assign(d, channel.record(queueNumber(op), first, holds[b], holds[d], this.exact.residueAt(d, index)));
  }

  sum(d: number, first: number, last: number): void {
    this.makeRoom();
    this.exact.sum(d, first, last);
    for (const channel of this.channels) channel.assign(d, channel.recordSum(first, last, this.exact.valueAt(d)));
  }

  move(d: number, a: number): void {
    this.exact.move(d, a);
    for (const channel of this.channels) channel.assign(d, channel.holds[a]);
  }

  clear(d: number): void {
    this.exact.clear(d);
    for (const channel of this.channels) channel.assign(d, channel.zero);
  }

  forward(d: number, value: number): void {
    this.makeRoom();
    this.exact.forward(d, value);
    this.convertIn(d, value);
  }

  put(d: number, value: number, index: number): void {
    const channel = this.channels[index];
    this.makeRoom();
    this.exact.put(d, value, index);
    channel.assign(d, channel.record(fwd, this.store.hold(value, this.forwardBits), 0, 0, value));
  }

  get(a: number, index: number, word: number): number {
    this.makeRoom();
    const result = this.exact.get(a, index, word);
    const bits = this.machine.channels[index].units.get.netlist.outputs[0].nodes.length;
    enqueue(this.readers[index], this.channels[index].holds[a], this.store.hold(this.exact.residueAt(a, index), bits));
    return result;
  }

  reverse(a: number, signed: boolean, shift: number): number {
    this.exact.reverse(a, signed, shift);
    return lowWord(this.shifted(a, signed, shift, true));
  }

  reverseWord(a: number, signed: boolean, word: number): number {
    this.exact.reverseWord(a, signed, word);
    return lowWord(this.shifted(a, signed, 32 * word, false));
  }

  scale(d: number, a: number, shift: number): void {
    const value = this.seen(a, true);
    this.exact.scale(d, a, shift);
    this.convertIn(d, this.shifted(a, true, shift, true, value));
  }

  compare(a: number, b: number): number {
    const { store } = this;
    this.makeRoom();
    const result = this.exact.compare(a, b);
    const first = this.convertOut(a, true, this.seen(a, true));
    const second = b < 0 ? store.hold(0, this.valueBits) : this.convertOut(b, true, this.seen(b, true));
    enqueue(this.converters.cmp, first, second, store.hold(result, 2));
    return result;
  }

  private makeRoom(): void {
    if (this.store.next + windowMargin > this.store.words.length) this.check();
  }

  private convertIn(d: number, value: Exact): void {
    const input = this.store.hold(value, this.forwardBits);
    for (const channel of this.channels) channel.assign(d, channel.record(fwd, input, 0, 0, value));
  }

  /** A slot's value as the reverse converter gives it, which is another if it has overflowed. */
  private seen(slot: number, signed: boolean): Exact {
    const value = this.exact.valueAt(slot);
    const lowest = signed ? this.lowest : 0;
    return value >= lowest && value < plus(lowest, this.range)
      ? value
      : plus(modulo(plus(value, -lowest), this.range), lowest);
  }

  private convertOut(slot: number, signed: boolean, value: Exact): number {
    const { store, channels } = this;
    const queue = this.converters.rev;
    let at = queue.add();
    for (const { holds } of channels) queue.records[at++] = holds[slot];
    queue.records[at++] = store.hold(Number(signed), 1);
    queue.records[at] = store.hold(value, this.valueBits);
    return queue.records[at];
  }

  private shifted(
    slot: number,
    signed: boolean,
    amount: number,
    round: boolean,
    value = this.seen(slot, signed),
  ): Exact {
    const { store } = this;
    this.makeRoom();
    const result = round ? rounded(value, amount) : shiftedDown(value, amount);
    const converted = this.convertOut(slot, signed, value);
    enqueue(
      this.converters.shift,
      converted,
      store.hold(amount, 8),
      store.hold(Number(round), 1),
      store.hold(result, this.valueBits),
    );
    return result;
  }
}

function enqueue(queue: Queue, ...addresses: number[]): void {
  const at = queue.add();
  for (let port = 0; port < addresses.length; port++) queue.records[at + port] = addresses[port];
}
