import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { low, not, top, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { add } from "../blocks/adders.ts";
import { fullAdder } from "../blocks/cells.ts";
import { networks } from "../blocks/prefix.ts";
import { papers } from "../papers.ts";
import { defineUnit, preferring } from "../unit.ts";

/**
 * Two rows with u + t = A + B - 1, modulo 2^(n+1). One of the four bits of weight 1 is discarded; if none is set,
 * which z flags, a row of ones is added instead.
 */
function decrementedRows(gates: Gates, a: Word, b: Word): { z: Wire; u: Word; t: Word } {
  const [a0, b0, extraA, extraB] = [a[0], b[0], top(a), top(b)];
  const [eitherLow, eitherExtra] = [gates.or(a0, b0), gates.or(extraA, extraB)];
  const z = gates.nor(eitherLow, eitherExtra);
  const evenCount = gates.xnor(gates.xor(a0, b0), gates.xor(extraA, extraB));
  const threeOrMore = gates.or(gates.all(a0, b0, eitherExtra), gates.all(extraA, extraB, eitherLow));
  const cells = a.slice(1, -1).map((wire, index) => fullAdder(gates, wire, b[index + 1], z));
  return {
    z,
    u: [evenCount, ...cells.map(({ sum }) => sum), z],
    t: [ZERO, threeOrMore, ...cells.map(({ carry }) => carry)],
  };
}

export const doubleLsbAdder = defineUnit({
  id: "jaberipur-dlsb",
  summary: "one-step adder on double-LSB residues: the end-around carry is stored, never propagated",
  paper: papers.doubleLsb,
  provenance: "corrected",
  corrections: [
    {
      printed: "In the text at hand, z is the OR of the four low bits.",
      counterExample: "n = 4: (1, 0) + (0, 0) gives 0.",
      holds: "It is their NOR.",
    },
    {
      printed: "In the text at hand, equation (5) has u[0] as the XOR of the four low bits.",
      counterExample: "n = 4: (1, 0) + (0, 0) gives 2.",
      holds: "It is their XNOR.",
    },
    {
      printed: "Table 1 has u[0] = 0 where z = 1.",
      counterExample: "n = 4: (2, 0) + (2, 0) gives 3.",
      holds: "The row of ones covers position 0 too, so u[0] = 1.",
    },
    {
      printed: "In the text at hand, equation (5) lists one product of t[1] twice.",
      counterExample: "n = 4: (0, 1) + (1, 1) gives 1, where 3 is right.",
      holds: "t[1] is set when any three of the four low bits are.",
    },
  ],
  note: "The published delay prices the carry-save row at 2; in two-input gates it takes 4.",
  published: ({ n, network }) =>
    network === "kogge-stone" || network === "sklansky"
      ? { delay: 2 * ceilLog2(n) + 6, basis: "the paper's 2 log n + 6; it gives no area" }
      : undefined,
  op: "add",
  form: "2^n+1",
  operands: ["double-lsb", "double-lsb"],
  result: "double-lsb",
  options: { network: preferring("kogge-stone", networks) },
  build(gates, [a, b], { network }) {
    const { z, u, t } = gates.block("carry-save row", () => decrementedRows(gates, a, b));
    const { w, c } = gates.block("adder", () => {
      const upper = add(gates, u.slice(1), t.slice(1), network);
      return { w: [u[0], ...low(upper)], c: top(upper) };
    });
    // The mask acts only for 0 + 0, where w is -1.
    return [...gates.block("zero mask", () => gates.mask(low(w), gates.or(c, not(z)))), not(top(w))];
  },
});
