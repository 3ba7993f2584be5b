import { complement, concat, filled, low, top, ZERO } from "../../netlist/wires.ts";
import { endAroundCores } from "../blocks/adders.ts";
import { joinQuotient, refusesWideBinaryChannel, repeatedRow } from "../blocks/quotient.ts";
import { papers } from "../papers.ts";
import { defineReverse } from "../unit.ts";

export const doubleLsbReverse = defineReverse({
  id: "jaberipur-dlsb-reverse",
  summary: "reverse converter for {2^n-1, 2^n, 2^n+1} with a double-LSB residue, whose extra bit takes a fourth row",
  paper: papers.doubleLsb,
  provenance: "reconstructed",
  corrections: [
    {
      printed: "Equation (12) negates the residue Z by complementing it.",
      counterExample: "n = 4: 1, with Z = (0, 1), gives 17; complementing the extra bit too turns 0 into 16.",
      holds: "The extra bit has a row of its own, of weight 2^(2n-1) + 2^(n-1) - 1.",
    },
  ],
  note: "Fig. 6 was not available, so the rows are derived from equation (11). The final adder has a single zero.",
  refuses: refusesWideBinaryChannel,
  scope: "set",
  op: "rev",
  families: ["three"],
  residues: [["double-zero", "weighted"], ["weighted"], ["double-lsb"]],
  options: { core: endAroundCores },
  build(gates, [y, x, z], { n, core }) {
    const rows = gates.block("operand rows", () => [
      complement(concat(x, low(z))),
      repeatedRow(y, 2 * n, n - 1),
      repeatedRow(low(z), 2 * n, n - 1),
      concat([top(z)], filled(n, ZERO), filled(n - 1, top(z))),
    ]);
    return joinQuotient(gates, rows, x, core);
  },
});
