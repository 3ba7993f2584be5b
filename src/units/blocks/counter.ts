import type { Gates } from "../../netlist/builder.ts";
import { type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { fullAdder } from "./cells.ts";

/**
 * How many of the wires are high, on as many bits as their number has. Each column is reduced to one bit, earliest
 * wires first, and its carries are the next column. A column of even height starts with a half adder.
 */
export function countOnes(gates: Gates, wires: Word): Word {
  if (wires.length === 0) return [];
  const carries: Wire[] = [];
  let column = wires.length % 2 === 0 ? [ZERO, ...wires] : [...wires];
  while (column.length > 1) {
    const [a, b, c, ...later] = gates.byArrival(column);
    const { sum, carry } = fullAdder(gates, a, b, c);
    column = [...later, sum];
    carries.push(carry);
  }
  return [column[0], ...countOnes(gates, carries)];
}
