import { limbsOf } from "../../netlist/wide/layout.ts";
import { type Exact, lowWord, shiftedDown } from "../exact.ts";

/** The words that queued operations read and write: first what lasts, then a window that is emptied at each check. */
export class Store {
  readonly words: Int32Array;
  /** The first free word of the window. */
  next: number;

  constructor(
    readonly windowStart: number,
    windowWords: number,
  ) {
    this.words = new Int32Array(windowStart + windowWords);
    this.next = windowStart;
  }

  /** Writes the low `bits` bits of a value in two's complement. */
  write(address: number, value: Exact, bits: number): void {
    let rest = value;
    for (let at = address, left = bits; left > 0; at++, left -= 32) {
      this.words[at] = left >= 32 ? lowWord(rest) : lowWord(rest) & ~(-1 << left);
      if (left > 32) rest = shiftedDown(rest, 32);
    }
  }

  /** Puts a value in the window, and returns its address. */
  hold(value: Exact, bits: number): number {
    const address = this.next;
    this.next += limbsOf(bits);
    this.write(address, value, bits);
    return address;
  }
}
