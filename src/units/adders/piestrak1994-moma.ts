import { mod, pow2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { complement, constant, low, not, resized, top, type Word, ZERO } from "../../netlist/wires.ts";
import { columnsOf, rowsOf } from "../blocks/carry-save.ts";
import { fullAdder } from "../blocks/cells.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { defineUnit } from "../unit.ts";
import { seriesAdd, seriesNetworks } from "./bayoumi1987-adder.ts";
import { refusesLoneOperand } from "./operand-count.ts";

/** The fewest adders in each column that leave it two bits, when the top column's carries enter the lowest. */
function addersFor(heights: readonly number[]): number[] {
  const adders = heights.map(() => 0);
  for (let wrapping = -1; wrapping !== adders[adders.length - 1]; ) {
    wrapping = adders[adders.length - 1];
    for (const [column, height] of heights.entries()) {
      adders[column] = Math.ceil((height + (adders[column - 1] ?? wrapping) - 2) / 2);
    }
  }
  return adders;
}

/**
 * Reduces the columns to two rows with the given numbers of adders, always placing next the one whose inputs are ready
 * first. Zeros pad each column to the height that its adders take, which turns the earliest into half adders;
 * with full adders alone, an odd bit would ripple through every column.
 */
function reduceCyclic(gates: Gates, given: readonly Word[], adders: readonly number[]): Word[] {
  const columns = given.map((bits, column) => {
    const entering = adders[(column + adders.length - 1) % adders.length];
    return gates.byArrival(resized(bits, 2 + 2 * adders[column] - entering));
  });
  for (;;) {
    const tall = columns.filter(({ length }) => length > 2);
    if (tall.length === 0) return rowsOf(columns);
    const ready = tall.reduce((best, bits) => (gates.arrival(bits[2]) < gates.arrival(best[2]) ? bits : best));
    const column = columns.indexOf(ready);
    const next = (column + 1) % columns.length;
    const [a, b, c, ...later] = ready;
    const { sum, carry } = fullAdder(gates, a, b, c);
    columns[column] = gates.byArrival([...later, sum]);
    columns[next] = gates.byArrival([...columns[next], next === 0 ? not(carry) : carry]);
  }
}

export const seriesMultiAdder = defineUnit({
  id: "piestrak1994-moma",
  summary: "weighted multi-operand adder: the inverted top bits join column 0, and two adders in series finish",
  paper: papers.multiOperandAdders,
  after: "Piestrak, 1994",
  provenance: "reconstructed",
  note: "The text gives only the final adder and the cost formulas, from which the tree is inferred. It is smaller and faster than they say: only column 0 is tall, and constants fold in the tree and in the second adder.",
  published({ n, count, network }) {
    if (network !== "kogge-stone") return undefined;
    const [narrow, wide] = [Math.log2(n), Math.log2(n + 1)];
    return {
      delay: Math.round(4 * (treeLevels(2 * count + 1) - 1) + 2 * narrow + 2 * wide + 10),
      area: Math.round(7 * count * (n + 1) + 3 * n * narrow + 3 * (n + 1) * wide - 2 * n + 20),
      basis: "the formulas that Vergos, Bakalis and Efstathiou give for this design, with real logarithms",
    };
  },
  refuses: refusesLoneOperand,
  op: "sum",
  form: "2^n+1",
  operands: ["weighted"],
  result: "weighted",
  options: { network: seriesNetworks },
  build(gates, operands, { n, modulus, network }) {
    const columns = columnsOf(operands.map(low));
    columns[0].push(...complement(operands.map(top)));
    // Every inverted top bit and every carry that wraps adds 1, which a constant row takes back.
    const correctionFor = (adders: number[]): bigint => mod(BigInt(-operands.length - adders[n - 1]), modulus);
    const fewest = addersFor(columns.map(({ length }) => length + 1));
    const adders = correctionFor(fewest) === pow2(n) ? fewest.map((count) => count + 1) : fewest;
    const corrected = constant(correctionFor(adders), n).map((wire, bit) => [wire, ...columns[bit]]);
    const [sum, carry] = gates.block("carry-save tree", () => reduceCyclic(gates, corrected, adders));
    return gates.block("final adder", () => seriesAdd(gates, [...sum, ZERO], [...carry, ZERO], network));
  },
});
