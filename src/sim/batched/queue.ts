import type { Netlist } from "../../netlist/netlist.ts";
import type { WideEvaluator } from "../../netlist/wide/evaluator.ts";
import { blockSize } from "../../netlist/wide/kernels.ts";
import { layOut, type WideCircuit } from "../../netlist/wide/layout.ts";

/**
 * The operations that one unit has been given since the last check, in order. Each is a record of addresses in a
 * shared store of words: one for each input port, then one for the result, where a guess is waiting.
 */
export class Queue {
  /** Those of the operations that have been checked. */
  toggles = 0;
  records = new Int32Array(0);
  /** The words of `records` in use. */
  used = 0;
  readonly stride: number;
  private circuit: WideCircuit | undefined;
  /** For each input column, the last operand that has been checked. A unit starts at rest, with zeros. */
  private previous = new Int32Array(0);
  private blockToggles: number[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly store: Int32Array,
    private readonly evaluator: WideEvaluator,
  ) {
    this.stride = netlist.inputs.length + 1;
  }

  get length(): number {
    return this.used / this.stride;
  }

  get blocks(): number {
    return Math.ceil(this.length / blockSize);
  }

  /** Makes room for a record, and returns where in `records` it starts. */
  add(): number {
    const at = this.used;
    this.used += this.stride;
    if (this.used > this.records.length) {
      const larger = new Int32Array(4 * this.used + 256);
      larger.set(this.records);
      this.records = larger;
    }
    return at;
  }

  /** Puts a block through the netlist, counting toggles. The store takes each result that differs, and `differs` its address. */
  check(block: number, differs: (address: number) => void): void {
    const { records, stride, store } = this;
    const circuit = this.laidOut();
    const heap = this.evaluator.select(circuit);
    const count = Math.min(blockSize, this.length - block * blockSize);
    const start = block * blockSize * stride;
    for (const [column, { port, limb, at }] of circuit.inputs.entries()) {
      heap[at - 1] = block === 0 ? this.previous[column] : store[records[start - stride + port] + limb];
      for (let to = at, from = start + port; to < at + count; to++, from += stride)
        heap[to] = store[records[from] + limb];
    }
    this.blockToggles[block] = this.evaluator.runCounting(count);
    for (const { limb, at } of circuit.outputs) {
      for (let from = at, to = start + stride - 1; from < at + count; from++, to += stride) {
        if (store[records[to] + limb] === heap[from]) continue;
        store[records[to] + limb] = heap[from];
        differs(records[to]);
      }
    }
  }

  /** The same for up to a block of records that do not depend on each other, given by where they start. Nothing is counted. */
  redo(starts: Int32Array, count: number, differs: (address: number) => void): void {
    const { records, stride, store } = this;
    const circuit = this.laidOut();
    const heap = this.evaluator.select(circuit);
    for (const { port, limb, at } of circuit.inputs) {
      for (let index = 0; index < count; index++) heap[at + index] = store[records[starts[index] + port] + limb];
    }
    this.evaluator.run(count);
    for (const { limb, at } of circuit.outputs) {
      for (let index = 0; index < count; index++) {
        const address = records[starts[index] + stride - 1];
        if (store[address + limb] === heap[at + index]) continue;
        store[address + limb] = heap[at + index];
        differs(address);
      }
    }
  }

  /** Every block has been checked with its final operands: books their toggles and empties the queue. */
  retire(): void {
    if (this.used === 0) return;
    for (const [column, { port, limb }] of this.laidOut().inputs.entries()) {
      this.previous[column] = this.store[this.records[this.used - this.stride + port] + limb];
    }
    this.toggles += this.blockToggles.reduce((total, toggles) => total + toggles, 0);
    this.blockToggles = [];
    this.used = 0;
  }

  private laidOut(): WideCircuit {
    if (this.circuit === undefined) {
      this.circuit = layOut(this.netlist);
      this.previous = new Int32Array(this.circuit.inputs.length);
    }
    return this.circuit;
  }
}
