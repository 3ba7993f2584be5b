import { memoised } from "../../support/memo.ts";
import type { Netlist } from "../netlist.ts";
import { blockSize, slotBytes, vectorBits } from "./kernels.ts";
import { type Lowered, lower, programOf } from "./lowering.ts";
import { stepKinds } from "./steps.ts";

/** Ports travel as 32-bit limbs, lowest first. */
export function limbsOf(bits: number): number {
  return Math.ceil(bits / 32);
}

/** One limb of one port, for a block of evaluations. */
export interface Column {
  readonly port: number;
  readonly limb: number;
  /** Where its words start in the evaluator's heap. */
  readonly at: number;
  /** The byte address of the table of its bits' slots. */
  readonly table: number;
}

/** A netlist as the kernels take it. `image` goes at the start of their memory, with the columns and slots after it. */
export interface WideCircuit {
  readonly image: Int32Array;
  readonly programBytes: number;
  readonly inputs: readonly Column[];
  readonly outputs: readonly Column[];
  /** The word address of the slot that must hold zeros. */
  readonly zeros: number;
  /** The byte address of a row of words that the kernels may write. */
  readonly scratch: number;
  readonly bytes: number;
}

/** Gives each value a slot, and reuses a slot once its value is dead, so that the live ones stay in cache. */
function allocate(netlist: Netlist, { operations, outputs, size }: Lowered): { slotOf: Int32Array; slots: number } {
  const lastUse = new Int32Array(size).fill(-1);
  for (let index = 0; index < operations.length; index++) {
    const { operands } = operations[index];
    for (let place = 0; place < operands.length; place++) lastUse[operands[place]] = index;
  }
  for (const value of [0, ...outputs.flat()]) lastUse[value] = operations.length;
  // Slot 0 is the constant, and slot 1 takes the bits that no port has.
  let slots = 2;
  const slotOf = new Int32Array(size);
  const free: number[] = [];
  for (const node of netlist.inputs.flatMap(({ nodes }) => nodes)) slotOf[node] = slots++;
  for (let index = 0; index < operations.length; index++) {
    const { step, operands, values } = operations[index];
    const { results } = stepKinds[step];
    for (let place = 0; place < operands.length; place++) {
      if (lastUse[operands[place]] !== index) continue;
      free.push(slotOf[operands[place]]);
      lastUse[operands[place]] = -1;
    }
    for (let place = 0; place < results; place++) slotOf[values[place]] = free.pop() ?? slots++;
    for (let place = 0; place < results; place++) if (lastUse[values[place]] < 0) free.push(slotOf[values[place]]);
  }
  return { slotOf, slots };
}

const columnWords = blockSize + vectorBits;

function columnCountOf({ inputs, outputs }: Netlist): number {
  return [...inputs, ...outputs].reduce((total, { nodes }) => total + limbsOf(nodes.length), 0);
}

/** A bound on `layOut(netlist).bytes`: at worst, each node takes a step of five words and a slot, and so does its inverse. */
export function mostBytes(netlist: Netlist): number {
  const values = 2 * netlist.kind.length + netlist.outputs.reduce((bits, { nodes }) => bits + nodes.length, 0);
  return values * (4 * 5 + slotBytes) + columnCountOf(netlist) * 4 * (columnWords + 32) + 4 * vectorBits + 64;
}

const laidOut = new WeakMap<Netlist, WideCircuit>();

export function layOut(netlist: Netlist): WideCircuit {
  return memoised(laidOut, netlist, () => circuitOf(netlist));
}

function circuitOf(netlist: Netlist): WideCircuit {
  const lowered = lower(netlist);
  const { operations, outputs } = lowered;
  const { slotOf, slots } = allocate(netlist, lowered);
  const columnCount = columnCountOf(netlist);
  const programWords = operations.reduce(
    (words, { step, operands }) => words + 1 + operands.length + stepKinds[step].results,
    0,
  );
  const image = new Int32Array(programWords + 32 * columnCount);
  const firstColumn = Math.ceil(image.length / 16) * 16;
  const zeros = firstColumn + columnCount * columnWords;
  const addressOf = (slot: number): number => 4 * zeros + slot * slotBytes;

  image.set(programOf(operations, "results", (value) => addressOf(slotOf[value])));
  let columns = 0;
  const columnsOf = (ports: readonly (readonly number[])[], spareSlot: number): Column[] =>
    ports.flatMap((values, port) =>
      Array.from({ length: limbsOf(values.length) }, (_, limb) => {
        const table = programWords + 32 * columns;
        for (let bit = 0; bit < 32; bit++) image[table + bit] = addressOf(slotOf[values[32 * limb + bit]] ?? spareSlot);
        return { port, limb, at: firstColumn + columns++ * columnWords, table: 4 * table };
      }),
    );
  const inputs = columnsOf(
    netlist.inputs.map(({ nodes }) => nodes),
    1,
  );
  const programBytes = 4 * programWords;
  const scratch = addressOf(slots);
  return {
    image,
    programBytes,
    inputs,
    outputs: columnsOf(outputs, 0),
    zeros,
    scratch,
    bytes: scratch + 4 * vectorBits,
  };
}
