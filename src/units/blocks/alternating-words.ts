import { chunks, complement, type Word } from "../../netlist/wires.ts";

/**
 * A number cut into n-bit words from the bottom, with every second one complemented, padding included. Modulo 2^n+1
 * the words' weights alternate in sign and ~w is -w - 2, so the rows fall 2 short for each complemented one.
 */
export function alternatingWords(input: Word, n: number): Word[] {
  return chunks(input, n).map((word, index) => (index % 2 === 1 ? complement(word) : word));
}
