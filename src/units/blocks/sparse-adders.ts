import type { Gates } from "../../netlist/builder.ts";
import { low, not, top, type Wire, type Word } from "../../netlist/wires.ts";
import { cyclicGroup, type Group } from "./carries.ts";
import { groupsOf, type InputCells, inputCells } from "./input-cells.ts";
import { blockGroups, selectSums } from "./sparse.ts";

/** Whole adders modulo 2^n+1 around a carry unit that has no level for the re-entering carry. */

export interface CarryUnit {
  /** The number of bits in a block. With 1 the adder is not sparse. */
  readonly sparsity: number;
  /** The carry into each block. */
  carries(gates: Gates, bits: readonly Group[], sparsity: number): Word;
}

/** The sum plus 1 modulo 2^n+1, on n+1 bits. The top bit comes from the carry tree: all propagate, none generates. */
export function sparseAdd(gates: Gates, cells: InputCells, unit: CarryUnit): Word {
  const { sparsity } = unit;
  const bits = groupsOf(cells);
  const carries = gates.block("carry unit", () => unit.carries(gates, bits, sparsity));
  const sum = gates.block(sparsity === 1 ? "sum cells" : "carry-select blocks", () =>
    selectSums(gates, cells.h, bits, sparsity, carries),
  );
  const complementary = gates.block("complement detector", () => {
    const columns = blockGroups(gates, bits, sparsity);
    return gates.and(cyclicGroup(gates, columns, columns.length - 1, columns.length).p, carries[0]);
  });
  return [...sum, complementary];
}

/**
 * Diminished-1 addition from the number parts' input cells and the two zero flags. A zero operand generates nothing,
 * so masking the propagates stops the re-entering 1 at bit 0, where an inverted half sum cancels it.
 */
export function flaggedAdd(gates: Gates, { h, g, p }: InputCells, flags: [Wire, Wire], unit: CarryUnit): Word {
  const masked = gates.block("zero handling", () => {
    const z = gates.or(...flags);
    return { h: h.with(0, gates.xor(h[0], z)), p: gates.mask(p, not(z)) };
  });
  const sum = sparseAdd(gates, { ...masked, g }, unit);
  return [...low(sum), gates.block("zero flag", () => gates.or(gates.and(...flags), top(sum)))];
}

/** a + b, all three in diminished-1 with their zero flags. */
export function diminishedAdd(gates: Gates, a: Word, b: Word, unit: CarryUnit): Word {
  const cells = gates.block("input cells", () => inputCells(gates, low(a), low(b)));
  return flaggedAdd(gates, cells, [top(a), top(b)], unit);
}
