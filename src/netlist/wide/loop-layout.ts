import { memoised } from "../../support/memo.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Netlist } from "../netlist.ts";
import { oddHalf } from "./loop-kernels.ts";
import { lower, programOf } from "./lowering.ts";
import { stepKinds } from "./steps.ts";

/** A list of words in an arena, as a kernel takes it. */
export type Span = readonly [start: number, end: number];

export function placed(arena: Arena, words: ArrayLike<number>): Span {
  const list = arena.words(words.length);
  list.set(words);
  return [list.byteOffset, list.byteOffset + list.byteLength];
}

/** A netlist as the loop kernels take it. Every value keeps its slot, since toggles are counted against it later. */
export interface LoopCircuit {
  readonly program: Span;
  /** The slots of the gates that are counted one by one. */
  readonly gates: Span;
  /** By port and then bit, the address of its slot. */
  readonly inputs: readonly (readonly number[])[];
  readonly output: readonly number[];
  /** A slot that holds zeros, and one that nothing reads. */
  readonly zeros: number;
  readonly spare: number;
}

/** A circuit laid out from `planBase`. Its program's words below that are kinds of step, and the rest are addresses. */
interface Plan extends Omit<LoopCircuit, "program" | "gates"> {
  readonly program: Int32Array;
  readonly gates: Int32Array;
  readonly bytes: number;
}

const cacheLine = 64;
const planBase = cacheLine;

function planOf(netlist: Netlist, rows: number): Plan {
  const { operations, outputs, size } = lower(netlist);
  const inputs = netlist.inputs.map(({ nodes }) => nodes);
  const values = [0, ...inputs.flat(), ...operations.flatMap((operation) => operation.values), size];
  const halfBytes = 16 * rows;
  const perBank = oddHalf / halfBytes;
  const slots = new Int32Array(size + 1);
  for (let slot = 0; slot < values.length; slot++)
    slots[values[slot]] = planBase + slot * halfBytes + Math.floor(slot / perBank) * oddHalf;
  const slotOf = (value: number): number => slots[value];
  const gates = operations.flatMap(({ step, values: own }) => stepKinds[step].lone.map((value) => own[value]));
  return {
    // The kernels look at the word after the last step, and take no empty list.
    program: Int32Array.from([...programOf(operations, "values", slotOf), 0]),
    gates: Int32Array.from([0, ...gates], slotOf),
    inputs: inputs.map((nodes) => nodes.map(slotOf)),
    output: outputs[0].map(slotOf),
    zeros: slotOf(0),
    spare: slotOf(size),
    bytes: 2 * oddHalf * Math.ceil(values.length / perBank),
  };
}

/** By netlist and then number of rows. */
const plans = new WeakMap<Netlist, Map<number, Plan>>();

export function layOutLoop(netlist: Netlist, rows: number, arena: Arena): LoopCircuit {
  const byRows = memoised(plans, netlist, () => new Map<number, Plan>());
  const plan = memoised(byRows, rows, () => planOf(netlist, rows));
  // Whole cache lines make a half quicker to write.
  const base = cacheLine * Math.ceil(arena.bytes(plan.bytes + cacheLine).byteOffset / cacheLine);
  const moved = (word: number): number => (word < planBase ? word : word - planBase + base);
  const [start, end] = placed(arena, plan.program.map(moved));
  return {
    program: [start, end - 4],
    gates: placed(arena, plan.gates.map(moved)),
    inputs: plan.inputs.map((slots) => slots.map(moved)),
    output: plan.output.map(moved),
    zeros: moved(plan.zeros),
    spare: moved(plan.spare),
  };
}
