/** A seeded source of test values (mulberry32): the same seed gives the same sequence on every host. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed | 0;
  }

  word(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> 0;
  }

  /** An integer in 0..limit-1. */
  index(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  /** An integer in 0..limit-1, of any size. */
  below(limit: bigint): bigint {
    let value = BigInt(this.word());
    for (let rest = limit; rest > 0n; rest >>= 32n) value = (value << 32n) | BigInt(this.word());
    return value % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.index(items.length)];
  }
}
