import { memoised } from "../../support/memo.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { Netlist } from "../netlist.ts";
import { oddHalf } from "./loop-kernels.ts";
import { type Lowered, lower, programOf } from "./lowering.ts";
import { stepKinds } from "./steps.ts";

/** A list of words in an arena, as a kernel takes it. */
export type Span = readonly [start: number, end: number];

export function placed(arena: Arena, words: readonly number[]): Span {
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

const lowered = new WeakMap<Netlist, Lowered>();

export function layOutLoop(netlist: Netlist, rows: number, arena: Arena): LoopCircuit {
  const { operations, outputs, size } = memoised(lowered, netlist, () => lower(netlist));
  const inputs = netlist.inputs.map(({ nodes }) => nodes);
  const values = [0, ...inputs.flat(), ...operations.flatMap((operation) => operation.values), size];
  const halfBytes = 16 * rows;
  const perBank = oddHalf / halfBytes;
  // Whole cache lines make a half quicker to write.
  const first = 64 * Math.ceil(arena.bytes(2 * oddHalf * Math.ceil(values.length / perBank) + 64).byteOffset / 64);
  const slots = new Int32Array(size + 1);
  for (const [slot, value] of values.entries())
    slots[value] = first + slot * halfBytes + Math.floor(slot / perBank) * oddHalf;
  const slotOf = (value: number): number => slots[value];
  // The kernels look at the word after the last step.
  const [start, end] = placed(arena, [...programOf(operations, "values", slotOf), 0]);
  const gates = operations.flatMap((operation) =>
    stepKinds[operation.step].lone.map((value) => operation.values[value]),
  );
  return {
    program: [start, end - 4],
    gates: placed(arena, [0, ...gates].map(slotOf)),
    inputs: inputs.map((nodes) => nodes.map(slotOf)),
    output: outputs[0].map(slotOf),
    zeros: slotOf(0),
    spare: slotOf(size),
  };
}
