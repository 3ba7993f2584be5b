import type { ChannelStep } from "../../../isa/instructions.ts";
import { sumOperands } from "../../../isa/registers.ts";
import type { Channel } from "../../machine/machine.ts";
import { limbsOf } from "../../netlist/wide/layout.ts";
import { encodings } from "../../units/encodings.ts";
import { type Exact, exact, modulo, plus } from "../exact.ts";
import type { Queue } from "./queue.ts";
import type { Store } from "./store.ts";

/** The units whose result the channel stores. A queue's number is its place here. */
export const storedOps = ["add", "sub", "neg", "mul", "sqr", "mac", "sum", "fwd"] as const satisfies ChannelStep[];

/** The words of the store that a channel keeps between checks: a code for each slot, and one for zero. */
export function lastingWords({ width }: Channel, slots: number): number {
  return (slots + 1) * limbsOf(width);
}

/** Queues one channel's operations, each with a guess at its result, and knows which code each slot now holds. */
export class ChannelRecorder {
  readonly redundant: boolean;
  readonly modulus: Exact;
  /** The address of each slot's code. */
  readonly holds: Int32Array;
  readonly zero: number;
  /** For a redundant channel: the number of each operation's queue, in program order. */
  readonly order: Uint8Array;
  recorded = 0;
  private readonly width: number;
  private readonly limbs: number;
  /** The modulus if a code fits a word, else 0. */
  private readonly narrow: number;
  private readonly reciprocal: number;
  /** In every encoding, the usual code is the value plus a constant, but for 0 and for the largest value. */
  private readonly offset: Exact;
  private readonly zeroCode: Exact;
  private readonly largest: Exact;
  private readonly largestCode: Exact;
  /** The slots written since the last check, as a list and as flags. */
  private readonly moved: number[] = [];
  private readonly hasMoved: Uint8Array;

  constructor(
    { modulus: { value: modulus }, encoding, width }: Channel,
    readonly queues: readonly Queue[],
    private readonly store: Store,
    private readonly base: number,
    slots: number,
  ) {
    const codeOf = (value: bigint): bigint => encodings[encoding].codes(value, modulus)[0];
    this.redundant = encodings[encoding].redundant ?? false;
    this.modulus = exact(modulus);
    this.width = width;
    this.limbs = limbsOf(width);
    this.narrow = width <= 32 ? Number(modulus) : 0;
    this.reciprocal = 1 / Number(modulus);
    [this.offset, this.zeroCode, this.largest, this.largestCode] = [
      codeOf(1n) - 1n,
      codeOf(0n),
      modulus - 1n,
      codeOf(modulus - 1n),
    ].map(exact);
    this.zero = base + slots * this.limbs;
    store.write(this.zero, this.zeroCode, width);
    this.holds = new Int32Array(slots).fill(this.zero);
    this.hasMoved = new Uint8Array(slots);
    this.order = new Uint8Array(this.redundant ? store.words.length - store.windowStart : 0);
  }

  /** Holds the usual code of a value's residue, and returns its address. */
  guess(value: Exact): number {
    const { narrow, store } = this;
    if (narrow === 0 || typeof value !== "number" || Math.abs(value) > 2 ** 52) {
      const residue = modulo(value, this.modulus);
      return store.hold(
        residue === 0 ? this.zeroCode : residue === this.largest ? this.largestCode : plus(residue, this.offset),
        this.width,
      );
    }
    // The quotient from the reciprocal can be off by one, and is far quicker than a division.
    let residue = value - Math.floor(value * this.reciprocal) * narrow;
    if (residue < 0) residue += narrow;
    else if (residue >= narrow) residue -= narrow;
    store.words[store.next] = (
      residue === 0 ? this.zeroCode : residue === narrow - 1 ? this.largestCode : residue + (this.offset as number)
    ) as number;
    return store.next++;
  }

  /** Queues an operation on up to three addresses, and returns the address of its guessed result. */
  record(number: number, a: number, b: number, c: number, value: Exact): number {
    const queue = this.queues[number];
    const at = queue.add();
    const { records, stride } = queue;
    const result = this.guess(value);
    records[at] = a;
    if (stride > 2) records[at + 1] = b;
    if (stride > 3) records[at + 2] = c;
    records[at + stride - 1] = result;
    if (this.redundant) this.order[this.recorded++] = number;
    return result;
  }

  recordSum(first: number, last: number, value: Exact): number {
    const number = storedOps.indexOf("sum");
    const result = this.record(number, 0, 0, 0, value);
    const { records, used, stride } = this.queues[number];
    for (let port = 0; port < sumOperands; port++)
      records[used - stride + port] = first + port <= last ? this.holds[first + port] : this.zero;
    return result;
  }

  assign(slot: number, address: number): void {
    if (this.hasMoved[slot] === 0) this.moved.push(slot);
    this.hasMoved[slot] = 1;
    this.holds[slot] = address;
  }

  /** Copies each slot's code to its lasting place, before the window is emptied. A slot may hold another's old code. */
  retire(): void {
    const { moved, holds, limbs, base } = this;
    const { words } = this.store;
    const codes = new Int32Array(moved.length * limbs).map(
      (_, index) => words[holds[moved[Math.floor(index / limbs)]] + (index % limbs)],
    );
    for (const [index, slot] of moved.entries()) {
      this.hasMoved[slot] = 0;
      holds[slot] = base + slot * limbs;
      for (let limb = 0; limb < limbs; limb++) words[holds[slot] + limb] = codes[index * limbs + limb];
    }
    moved.length = 0;
    this.recorded = 0;
  }
}
