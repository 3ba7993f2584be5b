import { blockSize, type Kernels, kernelsOn, lanes, rows, slotBytes } from "./kernels.ts";
import type { Column, WideCircuit } from "./layout.ts";

const pageBytes = 2 ** 16;

/**
 * Puts up to `blockSize` operand sets through a circuit at once, bit-sliced in WebAssembly SIMD.
 * Its memory never grows: that would detach the buffer, after which V8 checks every typed array in the process for it.
 */
export class WideEvaluator {
  /** The current circuit's columns lie in this. */
  readonly heap: Int32Array;
  private readonly kernels: Kernels;
  private selected: WideCircuit | undefined;
  /** The word addresses of a block of indices, and of the first word that no table has. */
  private readonly indices: number;
  private free: number;

  /** Makes room for a circuit of this many bytes, and for tables. Needs a host on which `hasSimd()`. */
  constructor(
    readonly circuitBytes: number,
    tableWords = 0,
  ) {
    this.indices = Math.ceil(circuitBytes / 4);
    this.free = this.indices + blockSize;
    const memory = new WebAssembly.Memory({ initial: Math.ceil((4 * (this.free + tableWords)) / pageBytes) });
    this.kernels = kernelsOn(memory);
    this.heap = new Int32Array(memory.buffer);
  }

  /** Zeros for `lookUp` and `differences` to read, out of the words that the evaluator was made with. */
  table(words: number): Int32Array {
    this.free += words;
    return new Int32Array(this.heap.buffer, 4 * (this.free - words), words);
  }

  select(circuit: WideCircuit): void {
    if (circuit === this.selected) return;
    if (circuit.bytes > this.circuitBytes) throw new RangeError("the circuit is too large for the wide evaluator");
    this.heap.set(circuit.image);
    this.heap.fill(0, circuit.zeros, circuit.zeros + slotBytes / 4);
    this.selected = circuit;
  }

  /** Fills a column with the words of a table that up to a block of indices pick, and repeats the last to its end. */
  lookUp({ at }: Column, table: Int32Array, indices: Int32Array): void {
    this.kernels.lookUp(4 * at, table.byteOffset, this.padded(indices));
  }

  /** The bits in which a column differs anywhere from what `lookUp` would fill it with. */
  differences({ at }: Column, table: Int32Array, indices: Int32Array): number {
    this.heap.fill(this.heap[at + indices.length - 1], at + indices.length, at + blockSize);
    return this.kernels.compare(4 * at, table.byteOffset, this.padded(indices));
  }

  private padded(indices: Int32Array): number {
    this.heap.set(indices, this.indices);
    this.heap.fill(indices[indices.length - 1], this.indices + indices.length, this.indices + blockSize);
    return 4 * this.indices;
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

  /** Evaluates a whole block, and returns how many gates change from each evaluation to the next, starting from the one before the first. */
  runCounting(): number {
    const { kernels } = this;
    const { inputs, outputs, programBytes } = this.selected as WideCircuit;
    for (const { at, table } of inputs) kernels.sliceRuns(4 * (at - 1), table, rows + 1);
    const toggles = kernels.runCounting(0, programBytes, 0) >>> 0;
    for (const { at, table } of outputs) kernels.unsliceRuns(4 * at, table, rows);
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
