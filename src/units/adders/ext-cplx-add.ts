import type { Gates } from "../../netlist/builder.ts";
import { complement, concat, not, type Word } from "../../netlist/wires.ts";
import { carrySave } from "../blocks/carry-save.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { splitAdd } from "../blocks/split-adders.ts";
import { storedParts, storedRows, storedWord } from "../blocks/stored-form.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/**
 * y + x or y - x, all in stored form. The rows of x are 2 short: the carry-save row adds 1, and y's borrow enters
 * inverted, which adds the other.
 */
export function addStored(gates: Gates, y: Word, sign: "+" | "-", x: Word, network: NetworkName): Word {
  const { real, imaginary, borrow, carry } = storedParts(y);
  const rows = gates.block("carry-save row", () => {
    const [main, rest] = storedRows(gates, x).map((row) => (sign === "-" ? complement(row) : row));
    return carrySave(gates, main, rest, concat(imaginary, real), "inverted");
  });
  return storedWord(splitAdd(gates, rows, [not(borrow), carry], network));
}

const storedOperands = {
  paper: papers.complexChannels,
  provenance: "extension",
  form: "complex",
  operands: ["stored", "stored"],
  result: "stored",
  options: { network: networks },
} as const;

export const storedAdder = defineUnit({
  ...storedOperands,
  id: "ext-cplx-add",
  summary: "adds two stored-form values of the pair 2^n±j with no 2n-bit carry chain",
  note: "The paper's adder takes one operand in stored form only, so it cannot add a product to an accumulator.",
  op: "add",
  build: (gates, [a, b], { network }) => addStored(gates, a, "+", b, network),
});

export const storedSubtractor = defineUnit({
  ...storedOperands,
  id: "ext-cplx-sub",
  summary: "subtracts two stored-form values of the pair 2^n±j with no 2n-bit carry chain",
  note: "The paper has no subtraction. Complementing the two rows of a stored value negates it.",
  op: "sub",
  build: (gates, [a, b], { network }) => addStored(gates, a, "-", b, network),
});
