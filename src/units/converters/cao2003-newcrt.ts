import type { Gates } from "../../netlist/builder.ts";
import { complement, concat, low, ONE, resized, top, type Word, ZERO } from "../../netlist/wires.ts";
import { add, endAroundAdd, increment } from "../blocks/adders.ts";
import { carrySave, type Pair } from "../blocks/carry-save.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { binaryChannelRow, refusesWideBinaryChannel, repeatedRow } from "../blocks/quotient.ts";
import { papers } from "../papers.ts";
import { defineReverse } from "../unit.ts";

type Rows = Record<"b1" | "b2" | "b31" | "b32" | "b41" | "b42", Word>;

/** Each coefficient is a few powers of two modulo 2^4n-1, so its product is wiring, and inverters where it is negative. */
function operandRows([x1, x2, x3, x4]: readonly Word[], n: number): Rows {
  const width = 4 * n;
  const [e, u] = [resized(x3, 2 * n), resized(x4, width)];
  return {
    b1: repeatedRow(x1, width, n - 2),
    b2: binaryChannelRow(x2, width),
    b31: complement(repeatedRow(e, width, 2 * n - 2)),
    b32: repeatedRow(e, width, n - 2),
    b41: repeatedRow(u, width, 3 * n - 1),
    b42: complement(repeatedRow(u, width, n - 1)),
  };
}

/** The paper groups the rows so that their constant bits fall together, which shrinks most cells of the first level. */
function carrySaveTree(gates: Gates, { b1, b2, b31, b32, b41, b42 }: Rows): Pair {
  const [s1, c1] = carrySave(gates, b2, b32, b42, "plain");
  const [s2, c2] = carrySave(gates, b1, b31, b41, "plain");
  const [s3, c3] = carrySave(gates, s1, s2, c2, "plain");
  return carrySave(gates, c1, s3, c3, "plain");
}

type FinalAdder = (gates: Gates, s: Word, c: Word, network: NetworkName) => Word;

/** Each adds 1 exactly when s + c is at least 2^4n - 1, and so has a single zero. */
const finalAdders = {
  "high-speed"(gates, s, c, network) {
    const half = s.length / 2;
    const candidates = (from: number): Word[] =>
      [ZERO, ONE].map((carryIn) =>
        add(gates, s.slice(from, from + half), c.slice(from, from + half), network, carryIn),
      );
    const lower = gates.block("low half", () => candidates(0));
    const upper = gates.block("high half", () => candidates(half));
    const selected = (own: Word[], other: Word[]): Word =>
      gates.choose(gates.or(top(other[0]), gates.and(top(other[1]), top(own[1]))), low(own[1]), low(own[0]));
    return gates.block("multiplexers", () => concat(selected(upper, lower), selected(lower, upper)));
  },
  "cost-effective"(gates, s, c, network) {
    const sum = gates.block("first pass", () => add(gates, s, c, network));
    return gates.block("second pass", () =>
      low(increment(gates, low(sum), gates.or(top(sum), gates.all(...low(sum))), network)),
    );
  },
  prefix: (gates, s, c, network) => endAroundAdd(gates, s, c, network, ONE),
} satisfies Record<string, FinalAdder>;

export const newCrtConverter = defineReverse({
  id: "cao2003-newcrt",
  summary: "New-CRT reverse converter for {2^n-1, 2^n, 2^n+1, 2^2n+1}: six rows of wiring, one tree and one adder",
  paper: papers.newCrt,
  provenance: "reconstructed",
  corrections: [
    {
      printed: "The final adder is any one's complement adder.",
      counterExample: "n = 3: with a plain end-around carry, the residues (0, 0, 0, 0) give 32760.",
      holds: "It must have a single zero.",
    },
  ],
  note: "The paper only cites its two final adders; these fit its delay expressions. It passes twice through the cost-effective one, where a netlist without loops needs an incrementer. The prefix adder is an addition.",
  refuses: refusesWideBinaryChannel,
  scope: "set",
  op: "rev",
  families: ["four"],
  residues: [["double-zero", "weighted"], ["weighted"], ["weighted"], ["weighted"]],
  options: { adder: ["high-speed", "cost-effective", "prefix"], network: networks },
  build(gates, residues, { n, adder, network }) {
    const rows = gates.block("operand rows", () => operandRows(residues, n));
    const [s, c] = gates.block("carry-save tree", () => carrySaveTree(gates, rows));
    const quotient = gates.block("final adder", () => finalAdders[adder](gates, s, c, network));
    return concat(quotient, residues[1]);
  },
});
