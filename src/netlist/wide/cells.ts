import type { Literal, Logic } from "./logic.ts";
import { Step } from "./steps.ts";

/** Gates that one step evaluates together. */
export interface Cell {
  readonly step: number;
  readonly operands: readonly Literal[];
  /** In the order of the step's values. */
  readonly values: readonly Literal[];
  /** Its earliest result. Each result reads all the operands, so the cell can take that node's place. */
  readonly node: number;
}

/** A carry that is `generate`, or else `differ` and `c`, belongs to a full adder if one more XOR gives the sum. */
function fullAdderOf(logic: Logic, carry: Literal, generate: Literal, differ: Literal, c: Literal): Cell | undefined {
  const a = logic.left[generate >> 1];
  const b = logic.right[generate >> 1];
  if (logic.fanOut[differ >> 1] !== 2 || logic.xorAt(differ >> 1, a, b) !== differ) return undefined;
  const sum = logic.xorAt(logic.xorReader[differ >> 1], differ, c);
  if (sum < 0) return undefined;
  const values = [sum, carry, differ, generate];
  return { step: Step.fullAdder, operands: [a, b, c], values, node: Math.min(sum, carry) >> 1 };
}

/** Given an OR of two ANDs that nothing else reads. */
function cellOf(logic: Logic, either: Literal, first: Literal, second: Literal): Cell | undefined {
  const a = logic.left[first >> 1];
  const b = logic.right[first >> 1];
  const c = logic.left[second >> 1];
  const d = logic.right[second >> 1];
  const adder =
    fullAdderOf(logic, either, first, c, d) ??
    fullAdderOf(logic, either, first, d, c) ??
    fullAdderOf(logic, either, second, a, b) ??
    fullAdderOf(logic, either, second, b, a);
  if (adder !== undefined || !logic.excludeEachOther(first, second)) return adder;
  return { step: Step.oneHot, operands: [a, b, c, d], values: [either, first], node: either >> 1 };
}

/** Finds full adders and one-hot selectors by their wiring, so a faulty one is not among them. By each of their gates. */
export function cellsOf(logic: Logic): Map<number, Cell> {
  const { ands, left, right, fanOut } = logic;
  const cells = new Map<number, Cell>();
  const isInner = (literal: Literal): boolean => logic.isAnd(literal) && fanOut[literal >> 1] === 1;
  for (let node = 0; node < ands.length; node++) {
    const first = left[node] ^ 1;
    const second = right[node] ^ 1;
    const cell = ands[node] >= 0 && isInner(first) && isInner(second) && cellOf(logic, ands[node] ^ 1, first, second);
    if (!cell) continue;
    const gates = cell.values.concat(first, second);
    if (!gates.some((gate) => cells.has(gate >> 1))) for (const gate of gates) cells.set(gate >> 1, cell);
  }
  return cells;
}
