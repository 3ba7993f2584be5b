import { Arena } from "../../wasm/arena.ts";
import { type Kernels, kernelsOn, rows, slotBytes, vectorBits } from "./kernels.ts";
import type { Column, WideCircuit } from "./layout.ts";

/** Up to a block of indices into a table: one in every `stride` bytes of the evaluator's memory, from `first` up to `end`. */
export interface Indices {
  readonly first: number;
  readonly end: number;
  readonly stride: number;
}

/** Puts up to `blockSize` operand sets through a circuit at once, bit-sliced in WebAssembly SIMD. */
export class WideEvaluator {
  /** The current circuit's columns lie in this. */
  readonly heap: Int32Array;
  private readonly kernels: Kernels;
  private selected: WideCircuit | undefined;

  /** Takes this many bytes at the bottom of an arena, in which all tables must lie. Needs a host on which `hasSimd()`. */
  constructor(
    readonly circuitBytes: number,
    readonly arena = Arena.fitting((empty) => empty, circuitBytes + 4),
  ) {
    this.kernels = kernelsOn(arena.memory);
    this.heap = arena.bottom(Math.ceil(circuitBytes / 4));
  }

  select(circuit: WideCircuit): void {
    if (circuit === this.selected) return;
    if (circuit.bytes > this.circuitBytes) throw new RangeError("the circuit is too large for the wide evaluator");
    this.heap.set(circuit.image);
    this.heap.fill(0, circuit.zeros, circuit.zeros + slotBytes / 4);
    this.selected = circuit;
  }

  /**
   * Fills a column with the words of a table that the indices pick, after a `previous` word.
   * More than a row of indices must be a whole number of runs.
   */
  lookUp({ at }: Column, table: Int32Array, { first, end, stride }: Indices, previous = 0): void {
    if (end - first <= vectorBits * stride) this.kernels.lookUpRow(4 * at, table.byteOffset, first, stride, end);
    else this.kernels.lookUpRuns(4 * at, table.byteOffset, first, stride, end, previous);
  }

  /** The reverse, for the words whose masked bits differ. Lists their indices in `corrected`, and returns how many. */
  correct(
    { at }: Column,
    table: Int32Array,
    { first, end, stride }: Indices,
    mask: number,
    corrected: Int32Array,
  ): number {
    const kernel = end - first <= vectorBits * stride ? this.kernels.correctRow : this.kernels.correctRuns;
    const list = corrected.byteOffset;
    return (kernel(4 * at, table.byteOffset, first, stride, end, mask, list) - list) >> 2;
  }

  /** Evaluates the current circuit's input columns into its output columns: one row if that holds `count` words, or else all. */
  run(count: number): void {
    const { kernels } = this;
    const { inputs, outputs, programBytes, scratch } = this.selected as WideCircuit;
    const rowCount = count <= vectorBits ? 1 : rows;
    for (const { at, table } of inputs) kernels.slice(4 * at, table, rowCount, scratch);
    (rowCount === 1 ? kernels.runRow : kernels.runBlock)(programBytes);
    for (const { at, table } of outputs) kernels.unslice(4 * at, table, rowCount);
  }

  /** Evaluates a whole block from `lookUp`, and returns how many gates change from each evaluation to the next. */
  runCounting(): number {
    const { kernels } = this;
    const { inputs, outputs, programBytes, scratch } = this.selected as WideCircuit;
    for (const { at, table } of inputs) kernels.slice(4 * at, table, rows + 1, scratch);
    const toggles = kernels.runCounting(programBytes, scratch) >>> 0;
    for (const { at, table } of outputs) kernels.unslice(4 * at, table, rows);
    return toggles;
  }

  /** The bits at each output port, for up to `blockSize` lists of bits at the input ports. */
  evaluateAll(circuit: WideCircuit, vectors: readonly (readonly bigint[])[]): bigint[][] {
    if (vectors.length === 0) return [];
    const { heap } = this;
    this.select(circuit);
    for (const { port, limb, at } of circuit.inputs) {
      const shift = BigInt(32 * limb);
      for (let index = 0; index < vectors.length; index++)
        heap[at + index] = Number(BigInt.asIntN(32, vectors[index][port] >> shift));
    }
    this.run(vectors.length);
    const results = vectors.map((): bigint[] => []);
    for (const { port, limb, at } of circuit.outputs) {
      const shift = BigInt(32 * limb);
      for (let index = 0; index < results.length; index++) {
        const word = BigInt(heap[at + index] >>> 0);
        results[index][port] = limb === 0 ? word : results[index][port] | (word << shift);
      }
    }
    return results;
  }
}
