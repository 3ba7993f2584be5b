import { blockSize } from "../../netlist/wide/kernels.ts";
import type { Queue } from "./queue.ts";

/**
 * Settles a channel whose encoding has several codes for a value. A guess can then have the right value and the wrong
 * bits, and what reads it must be evaluated again. That goes by levels of dependence, so that each operation is redone
 * at most once and those of a level go through the netlist together: silence costs a second pass, not one per sample.
 */
export class Repair {
  /** By address in the store: whether the word is not the one that was guessed, and how many suspects lead to it. */
  private readonly changed: Uint8Array;
  private readonly level: Int32Array;
  /** The suspects, as a linked list for each level and queue. An entry is a record's start and the next entry. */
  private entries = new Int32Array(0);
  private readonly batch = new Int32Array(blockSize);

  constructor(storeWords: number) {
    this.changed = new Uint8Array(storeWords);
    this.level = new Int32Array(storeWords);
  }

  /** `order` gives, for each of the channel's operations in program order, the number of its queue. */
  settle(queues: readonly Queue[], order: Uint8Array, window: readonly [start: number, end: number]): void {
    let anyChanged = false;
    const differs = (address: number): void => {
      this.changed[address] = 1;
      anyChanged = true;
    };
    for (const queue of queues) for (let block = 0; block < queue.blocks; block++) queue.check(block, differs);
    if (!anyChanged) return;

    const stale = queues.map(({ blocks }) => new Uint8Array(blocks + 1));
    for (const heads of this.suspects(queues, order)) {
      for (const [number, head] of heads.entries())
        if (head >= 0) this.redoLevel(queues[number], head, stale[number], differs);
    }
    for (const [number, queue] of queues.entries()) {
      for (let block = 0; block < queue.blocks; block++) if (stale[number][block]) queue.check(block, differs);
    }
    this.changed.fill(0, ...window);
    this.level.fill(0, ...window);
  }

  /** For each level and queue, the head of the list of operations that a changed word may reach. */
  private *suspects(queues: readonly Queue[], order: Uint8Array): Generator<Int32Array> {
    const { changed, level } = this;
    if (this.entries.length < 2 * order.length) this.entries = new Int32Array(2 * order.length);
    const { entries } = this;
    const cursors = new Int32Array(queues.length);
    const heads: number[] = [];
    let used = 0;
    for (let index = 0; index < order.length; index++) {
      const number = order[index];
      const { records, stride } = queues[number];
      const start = cursors[number];
      cursors[number] += stride;
      let depth = 0;
      for (let port = start; port < start + stride - 1; port++) depth = Math.max(depth, level[records[port]]);
      const result = records[start + stride - 1];
      level[result] = depth > 0 ? depth + 1 : changed[result];
      if (depth === 0) continue;
      while (heads.length < depth * queues.length) heads.push(-1);
      const list = (depth - 1) * queues.length + number;
      entries[used] = start;
      entries[used + 1] = heads[list];
      heads[list] = used;
      used += 2;
    }
    const all = Int32Array.from(heads);
    for (let first = 0; first < all.length; first += queues.length) yield all.subarray(first, first + queues.length);
  }

  private redoLevel(queue: Queue, head: number, stale: Uint8Array, differs: (address: number) => void): void {
    const { changed, entries, batch } = this;
    const { records, stride } = queue;
    const blockWords = blockSize * stride;
    let count = 0;
    for (let entry = head; entry >= 0; entry = entries[entry + 1]) {
      const start = entries[entry];
      let affected = 0;
      for (let port = start; port < start + stride - 1; port++) affected |= changed[records[port]];
      if (affected === 0) continue;
      // Its operands also count towards the toggles of the operation after it.
      stale[Math.floor(start / blockWords)] = 1;
      stale[Math.floor((start + stride) / blockWords)] = 1;
      batch[count++] = start;
      if (count < blockSize) continue;
      queue.redo(batch, count, differs);
      count = 0;
    }
    if (count > 0) queue.redo(batch, count, differs);
  }
}
