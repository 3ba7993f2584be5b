/** A signal while a circuit is being built: twice its node's number, plus 1 if it is inverted. */
export type Wire = number;

/** Wires, least significant first. */
export type Word = readonly Wire[];

export const ZERO: Wire = 0;
export const ONE: Wire = 1;

export function not(wire: Wire): Wire {
  return wire ^ 1;
}

export function isConstant(wire: Wire): boolean {
  return wire < 2;
}

export function complement(word: Word): Word {
  return word.map(not);
}

export function filled(width: number, wire: Wire): Word {
  return new Array<Wire>(width).fill(wire);
}

/** The low `width` bits of `value` in two's complement. */
export function constant(value: bigint | number, width: number): Word {
  return Array.from({ length: width }, (_, bit) => ((BigInt(value) >> BigInt(bit)) & 1n ? ONE : ZERO));
}

/** The word cut or padded at the top to `width`. */
export function resized(word: Word, width: number, padding: Wire = ZERO): Word {
  return Array.from({ length: width }, (_, bit) => word[bit] ?? padding);
}

export function signExtended(word: Word, width: number): Word {
  return resized(word, width, top(word));
}

export function top(word: Word): Wire {
  return word[word.length - 1];
}

/** All but the top bit. */
export function low(word: Word): Word {
  return word.slice(0, -1);
}

/** Joins words as papers write them: the first is the most significant. */
export function concat(...words: Word[]): Word {
  return words.toReversed().flat();
}

/** Rotates towards the top; a negative count rotates the other way. */
export function rotateLeft(word: Word, count: number): Word {
  const { length } = word;
  return word.map((_, bit) => word[(((bit - count) % length) + length) % length]);
}

/** Rotates towards the top by 0..width places, inverting the bits that wrap round. */
export function rotateInverting(word: Word, count: number): Word {
  return [...complement(word.slice(word.length - count)), ...word.slice(0, word.length - count)];
}

/** Cuts a word into `width`-bit pieces from the bottom, padding the last with zeros. */
export function chunks(word: Word, width: number): Word[] {
  return Array.from({ length: Math.ceil(word.length / width) }, (_, index) =>
    resized(word.slice(index * width), width),
  );
}
