export const allChannels = -1;

/** Operations in program order, as the numbers of the values that they read and write. */
export interface Operations {
  /** One list for each input port. */
  readonly operands: readonly Int32Array[];
  readonly results: Int32Array;
  readonly length: number;
}

export function picked(list: Int32Array, indices: Int32Array): Int32Array {
  const items = new Int32Array(indices.length);
  for (let index = 0; index < indices.length; index++) items[index] = list[indices[index]];
  return items;
}

/** The operations of one kind since the last check. One record serves all channels, unless it names one. */
export class Records implements Operations {
  operands: Int32Array[];
  results: Int32Array = new Int32Array(0);
  length = 0;
  /** Each record's channel plus 1. It stays all zeros while no record names one. */
  private channels: Int32Array = new Int32Array(0);
  private mixed = false;

  constructor(ports: number) {
    // `add` always writes three operands, so that it need not ask how many there are.
    this.operands = Array.from({ length: Math.max(3, ports) }, () => new Int32Array(0));
  }

  /** Returns the record's index, at which a caller may fill in more operands. */
  add(result: number, channel: number, a: number, b: number, c: number): number {
    const index = this.length++;
    if (index === this.results.length) this.grow();
    const { operands } = this;
    operands[0][index] = a;
    operands[1][index] = b;
    operands[2][index] = c;
    this.results[index] = result;
    if (channel !== allChannels) {
      this.channels[index] = channel + 1;
      this.mixed = true;
    }
    return index;
  }

  /** Adds MACs in all channels, with results numbered from `first`. Each accumulates onto the one before. */
  addChain(first: number, count: number, holds: Int32Array, a: number, b: number, accumulator: number): void {
    const start = this.length;
    this.length += count;
    while (this.length > this.results.length) this.grow();
    const { operands, results } = this;
    const left = operands[0];
    const right = operands[1];
    const addends = operands[2];
    for (let step = 0; step < count; step++) {
      left[start + step] = holds[a + step];
      right[start + step] = holds[b + step];
      addends[start + step] = first + step - 1;
      results[start + step] = first + step;
    }
    addends[start] = accumulator;
  }

  /** The operations that one channel's unit carries out. */
  in(channel: number): Operations {
    if (!this.mixed) return this;
    const { channels } = this;
    const own = new Int32Array(this.length);
    let length = 0;
    for (let index = 0; index < this.length; index++) {
      if (channels[index] === channel + 1 || channels[index] === 0) own[length++] = index;
    }
    if (length === this.length) return this;
    const [results, ...operands] = [this.results, ...this.operands].map((list) =>
      picked(list, own.subarray(0, length)),
    );
    return { operands, results, length };
  }

  clear(): void {
    if (this.mixed) this.channels.fill(0, 0, this.length);
    this.length = 0;
    this.mixed = false;
  }

  private grow(): void {
    const larger = (list: Int32Array): Int32Array => {
      const copy = new Int32Array(4 * list.length + 64);
      copy.set(list);
      return copy;
    };
    [this.results, this.channels, ...this.operands] = [this.results, this.channels, ...this.operands].map(larger);
  }
}
