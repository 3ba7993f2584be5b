import { blockSize, createKernels, type Kernels, lanes, rows, slotBytes } from "./kernels.ts";
import type { WideCircuit } from "./layout.ts";

const pageBytes = 2 ** 16;

/** Puts up to `blockSize` operand sets through a circuit at once, bit-sliced in WebAssembly SIMD. */
export class WideEvaluator {
  private heap = new Int32Array(0);
  private selected: WideCircuit | undefined;

  private constructor(private readonly kernels: Kernels) {}

  /** Undefined on a host without SIMD. */
  static create(): WideEvaluator | undefined {
    const kernels = createKernels();
    return kernels && new WideEvaluator(kernels);
  }

  /** Makes the circuit the current one, and returns the heap that its columns lie in until another is selected. */
  select(circuit: WideCircuit): Int32Array {
    if (circuit === this.selected) return this.heap;
    const { memory } = this.kernels;
    const lacking = circuit.bytes - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / pageBytes));
    if (this.heap.length === 0) this.heap = new Int32Array(memory.buffer);
    this.heap.set(circuit.image);
    this.heap.fill(0, circuit.zeros, circuit.zeros + slotBytes / 4);
    this.selected = circuit;
    return this.heap;
  }

  /** Evaluates the first `count` words of the current circuit's input columns into its output columns. */
  run(count: number): void {
    const { kernels } = this;
    const { inputs, outputs, programBytes } = this.selected as WideCircuit;
    const rowCount = Math.ceil(count / lanes);
    for (const { at, table } of inputs) kernels.slice(4 * at, table, rowCount);
    (rowCount === 1 ? kernels.runRow : kernels.runBlock)(0, programBytes, 0);
    for (const { at, table } of outputs) kernels.unslice(4 * at, table, rowCount);
  }

  /** The same, returning how many gates change from each evaluation to the next, starting from the one before the first. */
  runCounting(count: number): number {
    const { kernels, heap } = this;
    const { inputs, outputs, programBytes } = this.selected as WideCircuit;
    for (const { at, table } of inputs) {
      // Repeating the last operands changes no gate.
      heap.fill(heap[at + count - 1], at + count, at + blockSize);
      kernels.sliceRuns(4 * (at - 1), table, rows + 1);
    }
    const toggles = kernels.runCounting(0, programBytes, 0) >>> 0;
    for (const { at, table } of outputs) kernels.unsliceRuns(4 * at, table, rows);
    return toggles;
  }

  /** The bits at each output port, for up to `blockSize` lists of bits at the input ports. */
  evaluateAll(circuit: WideCircuit, vectors: readonly (readonly bigint[])[]): bigint[][] {
    if (vectors.length === 0) return [];
    const heap = this.select(circuit);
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
