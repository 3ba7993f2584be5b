import type { Gates } from "../../netlist/builder.ts";
import { low, top, type Wire, type Word } from "../../netlist/wires.ts";
import { add } from "./adders.ts";
import type { NetworkName } from "./prefix.ts";
import type { Stored } from "./stored-form.ts";

/** The halves of a 2n-bit word. Modulo 2^n±j, the weight 2^n of the upper one is ∓j. */
export function halvesOf(word: Word): { real: Word; imaginary: Word } {
  const n = word.length / 2;
  return { real: word.slice(0, n), imaginary: word.slice(n) };
}

/**
 * a + b + realIn + 2^n imaginaryIn modulo 2^2n+1, by two independent n-bit adders. Their carries-out, worth 2^n and
 * 2^2n = -1, are stored and not propagated.
 */
export function splitAdd(
  gates: Gates,
  [a, b]: readonly [Word, Word],
  [realIn, imaginaryIn]: readonly [Wire, Wire],
  network: NetworkName,
): Stored {
  const [x, y] = [halvesOf(a), halvesOf(b)];
  const real = gates.block("real adder", () => add(gates, x.real, y.real, network, realIn));
  const imaginary = gates.block("imaginary adder", () => add(gates, x.imaginary, y.imaginary, network, imaginaryIn));
  return { real: low(real), imaginary: low(imaginary), borrow: top(imaginary), carry: top(real) };
}
