import type { Netlist } from "../../netlist/netlist.ts";
import type { WideEvaluator } from "../../netlist/wide/evaluator.ts";
import { blockSize } from "../../netlist/wide/kernels.ts";
import { type Column, layOut, type WideCircuit } from "../../netlist/wide/layout.ts";
import type { Planes } from "./planes.ts";
import { type Operations, picked } from "./records.ts";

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

  /** Evaluates one block of the operations, and counts its toggles. The padding of a short block changes no gate. */
  check({ operands, results, length }: Operations, block: number, differs: Differs): void {
    const { evaluator } = this;
    const circuit = this.laidOut();
    const [first, end] = [block * blockSize, Math.min(length, (block + 1) * blockSize)];
    evaluator.select(circuit);
    for (const [index, column] of circuit.inputs.entries()) {
      const [plane, ids] = [this.inputs[column.port][column.limb], operands[column.port]];
      evaluator.heap[column.at - 1] = block === 0 ? (this.previous[index] ?? 0) : plane[ids[first - 1]];
      evaluator.lookUp(column, plane, ids.subarray(first, end));
    }
    this.blockToggles[block] = evaluator.runCounting();
    const ids = results.subarray(first, end);
    for (const column of circuit.outputs) {
      const differences = evaluator.differences(column, this.output[column.limb], ids);
      if ((differences & this.maskOf(column)) !== 0) this.takeResults(column, ids, differs);
    }
  }

  /** Evaluates up to a block of operations that do not depend on each other, given by their indices. Nothing is counted. */
  redo({ operands, results }: Operations, indices: Int32Array, differs: Differs): void {
    const { evaluator } = this;
    const circuit = this.laidOut();
    evaluator.select(circuit);
    // A level may hold a single operation, for which filling whole columns would cost more than its gates.
    const { heap } = evaluator;
    for (const { port, limb, at } of circuit.inputs) {
      const [plane, ids] = [this.inputs[port][limb], operands[port]];
      for (let index = 0; index < indices.length; index++) heap[at + index] = plane[ids[indices[index]]];
    }
    evaluator.run(indices.length);
    const ids = picked(results, indices);
    for (const column of circuit.outputs) this.takeResults(column, ids, differs);
  }

  /** Every block has been checked with its final operands: books their toggles. */
  retire({ operands, length }: Operations): void {
    if (length === 0) return;
    for (const [column, { port, limb }] of this.laidOut().inputs.entries()) {
      this.previous[column] = this.inputs[port][limb][operands[port][length - 1]];
    }
    this.toggles += this.blockToggles.splice(0).reduce((total, toggles) => total + toggles, 0);
  }

  /** The bits of a result's limb that the port has. */
  private maskOf({ limb }: Column): number {
    return (-1 >>> Math.max(0, 32 * (limb + 1) - this.netlist.outputs[0].nodes.length)) | 0;
  }

  private takeResults(column: Column, ids: Int32Array, differs: Differs): void {
    const { heap } = this.evaluator;
    const [plane, mask, at] = [this.output[column.limb], this.maskOf(column), column.at];
    for (let index = 0; index < ids.length; index++) {
      if (((plane[ids[index]] ^ heap[at + index]) & mask) === 0) continue;
      plane[ids[index]] = heap[at + index];
      differs(ids[index]);
    }
  }

  private laidOut(): WideCircuit {
    this.circuit ??= layOut(this.netlist);
    return this.circuit;
  }
}
