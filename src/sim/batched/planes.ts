import type { Channel } from "../../machine/machine.ts";
import { encodings } from "../../units/encodings.ts";
import { type Exact, exact, lowWord, modulo, plus, shiftedDown } from "../exact.ts";

/** Bits by value number: one array for each 32-bit limb, lowest first. */
export type Planes = readonly Int32Array[];

/** Writes a value in two's complement. */
export function writeBits(planes: Planes, id: number, value: Exact): void {
  planes[0][id] = lowWord(value);
  if (typeof value === "number" && planes.length === 2) {
    planes[1][id] = Math.floor(value / 2 ** 32);
    return;
  }
  for (let limb = 1, rest = value; limb < planes.length; limb++) {
    rest = shiftedDown(rest, 32);
    planes[limb][id] = lowWord(rest);
  }
}

/** One channel's code for each value. A code is first guessed from the exact value, and then checked by a netlist. */
export class Codes {
  private readonly modulus: Exact;
  /** In every encoding, the usual code is the residue plus a constant, but for 0 and for the largest residue. */
  private readonly offset: Exact;
  private readonly zeroCode: Exact;
  private readonly largestCode: Exact;

  constructor(
    { modulus: { value: modulus }, encoding }: Channel,
    readonly planes: Planes,
  ) {
    const codeOf = (residue: bigint): bigint => encodings[encoding].codes(residue, modulus)[0];
    [this.modulus, this.offset, this.zeroCode, this.largestCode] = [
      modulus,
      codeOf(1n) - 1n,
      codeOf(0n),
      codeOf(modulus - 1n),
    ].map(exact);
  }

  guess(id: number, value: Exact): void {
    const residue = modulo(value, this.modulus);
    const isLargest = plus(residue, 1) === this.modulus;
    writeBits(
      this.planes,
      id,
      residue === 0 ? this.zeroCode : isLargest ? this.largestCode : plus(residue, this.offset),
    );
  }

  /** The same for `count` values that are numbered from `first`. Each is below 2^52 in magnitude. */
  guessAll(first: number, values: Float64Array, count: number): void {
    if (this.planes.length > 1) {
      for (let index = 0; index < count; index++) this.guess(first + index, values[index]);
      return;
    }
    const plane = this.planes[0];
    const modulus = Number(this.modulus);
    const reciprocal = 1 / modulus;
    const offset = lowWord(this.offset) | 0;
    const zeroCode = lowWord(this.zeroCode) | 0;
    const largestCode = lowWord(this.largestCode) | 0;
    for (let index = 0; index < count; index++) {
      // A quotient from the reciprocal can be off by one, and is far quicker than a division.
      let residue = values[index] - Math.floor(values[index] * reciprocal) * modulus;
      if (residue <= 0 || residue >= modulus - 1) {
        residue += residue < 0 ? modulus : residue >= modulus ? -modulus : 0;
        if (residue === 0 || residue === modulus - 1) {
          plane[first + index] = residue === 0 ? zeroCode : largestCode;
          continue;
        }
      }
      plane[first + index] = ((residue | 0) + offset) | 0;
    }
  }
}
