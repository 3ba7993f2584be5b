import { mod, pow2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { complement, concat, constant, low, not, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { type EndAroundCore, endAroundAdd, endAroundCores } from "../blocks/adders.ts";
import { reduceRows } from "../blocks/carry-save.ts";
import { binaryChannelRow, repeatedRow } from "../blocks/quotient.ts";
import { storedRows } from "../blocks/stored-form.ts";
import type { ChannelEncodingName } from "../encodings.ts";
import { papers } from "../papers.ts";
import { defineReverse, type SetContext } from "../unit.ts";

/** Rows, and by how much their sum exceeds what they stand for. */
interface Share {
  readonly rows: readonly Word[];
  readonly excess: bigint;
}

/**
 * x (2^width - 1) / (2^w + 1), rotated, for a residue x modulo 2^w+1. A w-bit word d above its complement is
 * (2^w - 1)(d + 1), so a diminished-1 code takes one row, and a weighted one the same row and a constant.
 */
function fermatShare(gates: Gates, x: Word, encoding: ChannelEncodingName, width: number, rotation: number): Share {
  const row = (d: Word, flag: Wire): Word =>
    repeatedRow(concat(d, gates.mask(complement(d), not(flag))), width, rotation);
  if (encoding === "stored") return { rows: storedRows(gates, x).map((d) => row(d, ZERO)), excess: 0n };
  const weight = ((pow2(width) - 1n) / (pow2(x.length - 1) + 1n)) << BigInt((rotation + width) % width);
  return { rows: [row(low(x), top(x))], excess: encoding === "weighted" ? weight : 0n };
}

/** The rows of the quotient X / 2^(n+k) modulo 2^L - 1, plus 2^(L-1) if `signed` is set. */
function quotientRows(gates: Gates, residues: readonly Word[], signed: Wire, { n, k, encodings }: SetContext): Word[] {
  const [x1, x2, ...fermatResidues] = residues;
  const width = 2 * n * fermatResidues.length;
  // Each channel's inverse is a power of two, so its weight in the quotient is a rotation.
  const [first, ...rotations] = width === 2 * n ? [n - 1 - k, 2 * n - 1 - k] : [n - 2 - k, 2 * n - 2 - k, n - 1 - k];
  const shares = fermatResidues.map((x, index) => fermatShare(gates, x, encodings[2 + index], width, rotations[index]));
  const offset = shares.reduce((total, { excess }) => total - excess, 0n);
  const constantRow = (value: bigint): Word => constant(mod(value, pow2(width) - 1n), width);
  const correction = gates.choose(signed, constantRow(offset + pow2(width - 1)), constantRow(offset));
  return [
    repeatedRow(x1, width, first),
    binaryChannelRow(x2, width),
    ...shares.flatMap(({ rows }) => rows),
    ...(correction.every((wire) => wire === ZERO) ? [] : [correction]),
  ];
}

/**
 * The quotient, biased by 2^(L-1) if `signed` is set. The bias takes the quotient of M/2 to zero, and the values with
 * that quotient are positive or negative by the top bit of x2. That bit therefore picks one of the adder's two zeros,
 * and no incrementer is needed.
 */
function quotient(
  gates: Gates,
  residues: readonly Word[],
  signed: Wire,
  context: SetContext & { core: EndAroundCore },
): Word {
  const rows = gates.block("operand rows", () => quotientRows(gates, residues, signed, context));
  const [sum, carry] = gates.block("carry-save tree", () => reduceRows(gates, rows, "plain"));
  return gates.block("final adder", () =>
    endAroundAdd(gates, sum, carry, context.core, gates.or(not(signed), top(residues[1]))),
  );
}

export const familyConverter = defineReverse({
  id: "ext-newcrt-k",
  summary: "New-CRT reverse converter for three or four moduli and any k, signed or unsigned, with one row a channel",
  paper: papers.newCrt,
  provenance: "extension",
  note: "The paper covers four weighted residues, k = 0 and unsigned results, with two rows for each modulus 2^w+1. Here such a residue takes one row, or two in the stored form, and one constant row serves the weighted ports and the sign.",
  scope: "set",
  op: "rev",
  families: ["three", "four"],
  residues: [
    ["double-zero", "weighted"],
    ["weighted"],
    ["diminished-1", "weighted"],
    ["diminished-1", "weighted", "stored"],
  ],
  options: { core: endAroundCores },
  build: (gates, residues, context) => concat(quotient(gates, residues, ZERO, context), residues[1]),
  buildSigned(gates, residues, signed, context) {
    const biased = quotient(gates, residues, signed, context);
    const sign = gates.block("sign", () => [gates.xor(top(biased), signed), gates.and(not(top(biased)), signed)]);
    return concat(sign, low(biased), residues[1]);
  },
});
