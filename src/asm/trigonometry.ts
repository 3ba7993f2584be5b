import { bitLength, mod } from "../math/integers.ts";

/** Twice the cosine at each twelfth of a turn where that is an integer. No other rational angle has a rational cosine. */
const doubledCosines = [2n, undefined, 1n, 0n, -1n, undefined, -2n, undefined, -1n, 0n, 1n, undefined];

/**
 * The nearest integer to scale·cos(2πk/n) for n > 0, with halves rounded away from zero. The result does not
 * depend on the host's `Math.cos`. `charge` is told the number of wide multiplications that a hard case takes.
 */
export function scaledCosine(k: bigint, n: bigint, scale: bigint, charge: (products: number) => void): bigint {
  const turn = mod(k, n);
  const doubled = (12n * turn) % n === 0n ? doubledCosines[Number((12n * turn) / n)] : undefined;
  if (doubled !== undefined) return nearest(scale * doubled, 1n);

  // The estimate is good to about 2^-49 of the scale, so it decides every case that is not close to a half.
  if (n < 2n ** 53n) {
    const estimate = Number(scale) * Math.cos((2 * Math.PI * Number(turn)) / Number(n));
    const rounded = Math.round(estimate);
    if (0.5 - Math.abs(estimate - rounded) > Math.abs(Number(scale)) * 2 ** -46) return BigInt(rounded);
  }

  const bits = BigInt(bitLength(scale < 0n ? -scale : scale) + 96);
  charge(Number(bits));
  const pi = 16n * arccotangent(5n, bits) - 4n * arccotangent(239n, bits); // Machin's formula
  const angle = (2n * pi * (2n * turn > n ? n - turn : turn)) / n;
  const square = (angle * angle) >> bits;
  let sum = 0n;
  for (let [term, power] = [1n << bits, 0n]; term !== 0n; power += 2n) {
    sum += term;
    term = -((term * square) >> bits) / ((power + 1n) * (power + 2n));
  }
  return nearest(scale * sum, bits);
}

/** atan(1/x) with `bits` fraction bits, by its Taylor series. */
function arccotangent(x: bigint, bits: bigint): bigint {
  let sum = 0n;
  for (let [power, odd] = [(1n << bits) / x, 1n]; power !== 0n; [power, odd] = [-power / (x * x), odd + 2n]) {
    sum += power / odd;
  }
  return sum;
}

function nearest(value: bigint, fractionBits: bigint): bigint {
  return value < 0n ? -nearest(-value, fractionBits) : (value + (1n << (fractionBits - 1n))) >> fractionBits;
}
