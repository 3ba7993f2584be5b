import type { Netlist } from "../../netlist/netlist.ts";
import type { WideEvaluator } from "../../netlist/wide/evaluator.ts";
import { blockSize } from "../../netlist/wide/kernels.ts";
import { layOut, type WideCircuit } from "../../netlist/wide/layout.ts";
import type { Planes } from "./planes.ts";
import type { Operations } from "./records.ts";

/** Called with the number of each result that the netlist has corrected. */
export type Differs = (id: number) => void;

export function blocksOf({ length }: Operations): number {
  return Math.ceil(length / blockSize);
}

/** Puts one unit's operations through its netlist. */
export class Checker {
  /** Those of the operations that have been retired. */
  toggles = 0;
  private circuit: WideCircuit | undefined;
  /** For each input column, the last operand that was retired. A unit starts at rest, with zeros. */
  private readonly previous: number[] = [];
  private readonly blockToggles: number[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly inputs: readonly Planes[],
    private readonly output: Planes,
    private readonly evaluator: WideEvaluator,
  ) {}

  get ports(): number {
    return this.inputs.length;
  }

  /** Evaluates one block of the operations, and counts its toggles. */
  check({ operands, results, length }: Operations, block: number, differs: Differs): void {
    const circuit = this.laidOut();
    const heap = this.evaluator.select(circuit);
    const first = block * blockSize;
    const count = Math.min(blockSize, length - first);
    for (const [column, { port, limb, at }] of circuit.inputs.entries()) {
      const plane = this.inputs[port][limb];
      heap[at - 1] = block === 0 ? (this.previous[column] ?? 0) : plane[operands[port][first - 1]];
      gather(heap, at, plane, operands[port], first, count);
    }
    this.blockToggles[block] = this.evaluator.runCounting(count);
    this.takeResults(heap, results, first, count, differs);
  }

  /** Evaluates up to a block of operations that do not depend on each other, given by their indices. Nothing is counted. */
  redo({ operands, results }: Operations, indices: Int32Array, count: number, differs: Differs): void {
    const circuit = this.laidOut();
    const heap = this.evaluator.select(circuit);
    for (const { port, limb, at } of circuit.inputs) {
      gather(heap, at, operands[port], indices, 0, count);
      gather(heap, at, this.inputs[port][limb], heap, at, count);
    }
    this.evaluator.run(count);
    gather(indices, 0, results, indices, 0, count);
    this.takeResults(heap, indices, 0, count, differs);
  }

  /** Every block has been checked with its final operands: books their toggles. */
  retire({ operands, length }: Operations): void {
    if (length === 0) return;
    for (const [column, { port, limb }] of this.laidOut().inputs.entries()) {
      this.previous[column] = this.inputs[port][limb][operands[port][length - 1]];
    }
    this.toggles += this.blockToggles.splice(0).reduce((total, toggles) => total + toggles, 0);
  }

  private takeResults(heap: Int32Array, results: Int32Array, first: number, count: number, differs: Differs): void {
    const width = this.netlist.outputs[0].nodes.length;
    for (const { limb, at } of this.laidOut().outputs) {
      const plane = this.output[limb];
      const mask = -1 >>> Math.max(0, 32 * (limb + 1) - width);
      for (let index = 0; index < count; index++) {
        const id = results[first + index];
        if (((plane[id] ^ heap[at + index]) & mask) === 0) continue;
        plane[id] = heap[at + index];
        differs(id);
      }
    }
  }

  private laidOut(): WideCircuit {
    this.circuit ??= layOut(this.netlist);
    return this.circuit;
  }
}

function gather(
  into: Int32Array,
  at: number,
  table: Int32Array,
  indices: Int32Array,
  first: number,
  count: number,
): void {
  for (let index = 0; index < count; index++) into[at + index] = table[indices[first + index]];
}
