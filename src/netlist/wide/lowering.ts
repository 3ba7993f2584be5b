import { memoised } from "../../support/memo.ts";
import { isGate, type Netlist } from "../netlist.ts";
import { cellsOf } from "./cells.ts";
import { type Literal, Logic } from "./logic.ts";
import { again, Step, stepKinds } from "./steps.ts";

/** A step on values, which are numbered like nodes and may run beyond them. Value 0 is the constant 0. */
export interface Operation {
  readonly step: number;
  readonly operands: readonly number[];
  readonly values: readonly number[];
}

/** A netlist as steps, with the values at each output port. */
export interface Lowered {
  readonly operations: readonly Operation[];
  readonly outputs: readonly (readonly number[])[];
  /** Above the number of any value. */
  readonly size: number;
}

/** Inversion changes no toggle count, so a node's value may be its inverse, and that is folded into the next gate. */
function inNetlistOrder(netlist: Netlist): Lowered {
  const { kind } = netlist;
  const logic = new Logic(netlist);
  const cells = cellsOf(logic);
  const operations: Operation[] = [];
  const isInverted = new Uint8Array(kind.length);
  /** From a literal of a node to one of its value. */
  const held = (literal: Literal): Literal => literal ^ isInverted[literal >> 1];
  const inverses = new Map<number, number>();
  const inverseOf = (value: number): number =>
    memoised(inverses, value, () => {
      operations.push({ step: Step.not, operands: [value], values: [kind.length + inverses.size] });
      return kind.length + inverses.size;
    });
  const upright = (literal: Literal): number => (literal & 1 ? inverseOf(literal >> 1) : literal >> 1);
  /** `result` is the literal of the gate's node that the step gives. */
  const add = (step: number, operands: number[], result: Literal): void => {
    operations.push({ step, operands, values: [result >> 1] });
    isInverted[result >> 1] = result & 1;
  };
  const addGate = (node: number): void => {
    const a = held(logic.left[node]);
    const b = held(logic.right[node]);
    if (logic.xors[node] >= 0) add(Step.xor, [a >> 1, b >> 1], logic.xors[node] ^ ((a ^ b) & 1));
    else if (logic.ands[node] < 0) {
      const select = held(logic.literals[netlist.c[node]]);
      const [high, low] = select & 1 ? [b, a] : [a, b];
      add(Step.mux, [high >> 1, upright(low ^ (high & 1)), select >> 1], 2 * node + (high & 1));
    }
    // An AND of two inverses is an inverted OR.
    else if (a & b & 1) add(Step.or, [a >> 1, b >> 1], logic.ands[node] ^ 1);
    else add((a | b) & 1 ? Step.andNot : Step.and, a & 1 ? [b >> 1, a >> 1] : [a >> 1, b >> 1], logic.ands[node]);
  };

  for (let node = 0; node < kind.length; node++) {
    const cell = cells.get(node);
    if (cell === undefined && isGate(kind[node])) addGate(node);
    if (cell?.node !== node) continue;
    const operands = cell.operands.map(held).map(upright);
    operations.push({ step: cell.step, operands, values: cell.values.map((literal) => literal >> 1) });
    for (const literal of cell.values) isInverted[literal >> 1] = literal & 1;
  }
  const outputs = netlist.outputs.map(({ nodes }) => nodes.map((node) => upright(held(logic.literals[node]))));
  // The kernels always take at least one step.
  if (operations.length === 0) inverseOf(0);
  return { operations, outputs, size: kind.length + inverses.size };
}

/** Orders the steps into runs of one kind, looking a little way ahead, so that the kernel's dispatch is predictable. */
function inRuns({ operations, size }: Lowered): Operation[] {
  const lookAhead = 64;
  const awaited = new Uint8Array(size);
  const isAwaited = (value: number): boolean => awaited[value] === 1;
  const mark = ({ values }: Operation, flag: number): void => {
    for (let place = 0; place < values.length; place++) awaited[values[place]] = flag;
  };
  const ordered: Operation[] = [];
  let waiting: Operation[] = [];
  for (let next = 0; ordered.length < operations.length; ) {
    while (waiting.length < lookAhead && next < operations.length) {
      mark(operations[next], 1);
      waiting.push(operations[next++]);
    }
    const { step } = waiting[0];
    waiting = waiting.filter((operation) => {
      if (operation.step !== step || operation.operands.some(isAwaited)) return true;
      mark(operation, 0);
      ordered.push(operation);
      return false;
    });
  }
  return ordered;
}

export function lower(netlist: Netlist): Lowered {
  const lowered = inNetlistOrder(netlist);
  return { ...lowered, operations: inRuns(lowered) };
}

/** The words of a program, as `dispatcher` reads them. */
export function programOf(
  operations: readonly Operation[],
  stored: "results" | "values",
  addressOf: (value: number) => number,
): number[] {
  const words: number[] = [];
  for (let index = 0; index < operations.length; index++) {
    const { step, operands, values } = operations[index];
    words.push(index > 0 && step === operations[index - 1].step ? again : step);
    for (let place = 0; place < operands.length; place++) words.push(addressOf(operands[place]));
    for (let place = 0; place < stepKinds[step][stored]; place++) words.push(addressOf(values[place]));
  }
  return words;
}
