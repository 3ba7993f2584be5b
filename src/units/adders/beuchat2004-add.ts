import type { Gates } from "../../netlist/builder.ts";
import { complement, low, not, ONE, top, type Wire, type Word } from "../../netlist/wires.ts";
import { add, increment, reenteringCarries } from "../blocks/adders.ts";
import { halfSums } from "../blocks/carries.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/**
 * (x + y + 1) modulo 2^n+1 for codes up to 2^n, by equation (4). `ripple` gives the FPGA form, an adder and then an
 * incrementer; any other network gives one prefix tree and a level for the re-entering carry.
 */
export function addDiminished(gates: Gates, x: Word, y: Word, network: NetworkName): Word {
  const carryIn = (carryOut: Wire): Wire => not(gates.any(top(x), top(y), carryOut));
  let sum: Word;
  if (network === "ripple") {
    const binary = gates.block("binary adder", () => add(gates, low(x), low(y), network));
    sum = gates.block("incrementer", () => increment(gates, low(binary), carryIn(top(binary)), network));
  } else {
    const halves = halfSums(gates, low(x), low(y));
    const bits = halves.map((p, bit) => ({ g: gates.and(x[bit], y[bit]), p }));
    const carries = gates.block("carries", () => reenteringCarries(gates, bits, network, ({ g }) => carryIn(g)));
    sum = [...halfSums(gates, halves, carries), gates.all(...halves, carries[0])];
  }
  return [...low(sum), gates.or(top(sum), gates.and(top(x), top(y)))];
}

/** (a - b) modulo 2^n+1 for n-bit words, by equation (7): a binary subtracter, whose borrow is then added back. */
export function subtractWords(gates: Gates, a: Word, b: Word, network: NetworkName): Word {
  return gates.block("modulo subtracter", () => {
    const difference = add(gates, a, complement(b), network, ONE);
    return increment(gates, low(difference), not(top(difference)), network);
  });
}

export const zeroAwareAdder = defineUnit({
  id: "beuchat2004-add",
  summary: "diminished-1 adder whose carry-in and top bit handle zero operands, with no multiplexer",
  paper: papers.multiplierFamily,
  provenance: "corrected",
  corrections: [
    {
      printed: "In the prefix form the result's top bit is the carry-out with the carry-in included.",
      counterExample: "n = 4: the codes 8 and 8 give 16 and not 0.",
      holds: "It is set only when the carry-in propagates through every bit, or both operands are zero.",
    },
  ],
  op: "add",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { network: networks },
  build: (gates, [x, y], { network }) => addDiminished(gates, x, y, network),
});
