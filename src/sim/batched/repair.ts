import { blockSize } from "../../netlist/wide/kernels.ts";
import { blocksOf, type Checker, type Differs } from "./checker.ts";
import type { Operations } from "./records.ts";

/** One unit with its operations since the last check. */
export interface Batch {
  readonly checker: Checker;
  readonly operations: Operations;
}

export function checkAll({ checker, operations }: Batch, differs: Differs): void {
  for (let block = 0; block < blocksOf(operations); block++) checker.check(operations, block, differs);
}

const rareOneIn = 256;

/**
 * Settles a channel whose encoding has several codes for a value. A guess can then have the right value and the wrong
 * bits, and what reads it must be evaluated again. That goes by levels of dependence, so that each operation is redone
 * at most once and those of a level go through the netlist together: silence costs a second pass, not one per sample.
 */
export class Repair {
  /** By value number: whether its code is not the guessed one, and the longest chain to it from a code that was not. */
  private readonly changed: Uint8Array;
  private readonly level: Int32Array;
  /** By value number: the batch that computes it, counted from 1, its index there, and that of the next suspect of its level. */
  private readonly batchOf: Uint8Array;
  private readonly indexOf: Int32Array;
  private readonly nextSuspect: Int32Array;
  private readonly indices = new Int32Array(blockSize);

  constructor(values: number) {
    [this.changed, this.batchOf] = [new Uint8Array(values), new Uint8Array(values)];
    [this.level, this.indexOf, this.nextSuspect] = [0, 1, 2].map(() => new Int32Array(values));
  }

  /** The values in the batches are numbered from `start` up to `end`, in program order. */
  settle(batches: readonly Batch[], start: number, end: number): void {
    let [first, corrected] = [end, 0];
    const differs: Differs = (id) => {
      this.changed[id] = 1;
      first = Math.min(first, id);
      corrected++;
    };
    for (const batch of batches) checkAll(batch, differs);
    if (first === end) return;

    const stale = batches.map(({ operations }) => new Uint8Array(blocksOf(operations) + 1));
    // Mostly the readers of a changed code give what was guessed all the same, and then no levels are needed.
    let spread = corrected * rareOneIn > end - start;
    for (const [number, batch] of batches.entries()) {
      if (spread) break;
      const before = corrected;
      this.redoAffected(batch, batch.operations.length - 1, undefined, stale[number], differs);
      spread = corrected > before;
    }
    for (const [list, head] of (spread ? this.suspects(batches, first, end) : []).entries()) {
      if (head >= 0)
        this.redoAffected(
          batches[list % batches.length],
          head,
          this.nextSuspect,
          stale[list % batches.length],
          differs,
        );
    }
    for (const [number, { checker, operations }] of batches.entries()) {
      for (let block = 0; block < blocksOf(operations); block++)
        if (stale[number][block]) checker.check(operations, block, differs);
    }
    for (const marks of [this.changed, this.level, this.batchOf]) marks.fill(0, start, end);
  }

  /** For each level and then each batch, the head of a list of the operations that a changed code may reach. */
  private suspects(batches: readonly Batch[], first: number, end: number): number[] {
    const { changed, level, batchOf, indexOf, nextSuspect } = this;
    for (const [
      number,
      {
        operations: { results, length },
      },
    ] of batches.entries()) {
      for (let index = length - 1; index >= 0 && results[index] >= first; index--) {
        batchOf[results[index]] = number + 1;
        indexOf[results[index]] = index;
      }
    }
    const ports = batches.map(({ checker, operations }) => operations.operands.slice(0, checker.ports));
    const heads: number[] = [];
    for (let id = first; id < end; id++) {
      if (batchOf[id] === 0) continue;
      const operands = ports[batchOf[id] - 1];
      let depth = 0;
      for (let port = 0; port < operands.length; port++) depth = Math.max(depth, level[operands[port][indexOf[id]]]);
      level[id] = depth > 0 ? depth + 1 : changed[id];
      if (depth === 0) continue;
      while (heads.length < depth * batches.length) heads.push(-1);
      const list = (depth - 1) * batches.length + batchOf[id] - 1;
      nextSuspect[id] = heads[list];
      heads[list] = indexOf[id];
    }
    return heads;
  }

  /** Redoes the operations that read a changed code, of those linked from `head`; without links, of all up to it. */
  private redoAffected(
    { checker, operations }: Batch,
    head: number,
    links: Int32Array | undefined,
    stale: Uint8Array,
    differs: Differs,
  ): void {
    const { changed, indices } = this;
    const { operands, results } = operations;
    const { ports } = checker;
    let count = 0;
    for (let index = head; index >= 0; index = links === undefined ? index - 1 : links[results[index]]) {
      let affected = 0;
      for (let port = 0; port < ports; port++) affected |= changed[operands[port][index]];
      if (affected === 0) continue;
      // Its operands also count towards the toggles of the operation after it.
      stale[Math.floor(index / blockSize)] = 1;
      stale[Math.floor((index + 1) / blockSize)] = 1;
      indices[count++] = index;
      if (count < blockSize) continue;
      checker.redo(operations, indices.subarray(0, count), differs);
      count = 0;
    }
    if (count > 0) checker.redo(operations, indices.subarray(0, count), differs);
  }
}
