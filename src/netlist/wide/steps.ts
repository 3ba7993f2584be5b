import { indices } from "../../math/integers.ts";
import { type Code, control, type Declare, i32, type Local, v128 } from "../../wasm/code.ts";

/** The kinds of step in a program for the kernels. A step is one gate, an inverter, or a cell of several gates. */
export const Step = { and: 0, or: 1, andNot: 2, xor: 3, mux: 4, not: 5, oneHot: 6, fullAdder: 7 } as const;

/** In place of a step's kind, for the same as the one before. That is quicker to dispatch. No program may be followed by it. */
export const again = -1;

export interface StepKind {
  readonly operands: number;
  /** How many values it works out, and how many of those, from the first, other steps can read. */
  readonly values: number;
  readonly results: number;
  /** Sets the values from the operands. */
  evaluate(operands: readonly Local[], values: readonly Local[]): Code;
  /** The values that are gates whose toggles are counted one by one. */
  readonly lone: readonly number[];
  /**
   * Two values that stand for three gates: an OR and its inputs, which are never both 1. Whenever either value changes,
   * exactly two of the three gates do, so one count serves them all.
   */
  readonly trio?: readonly [or: number, input: number];
}

function gate(operands: number, operation: (a: Code, b: Code, c: Code) => Code): StepKind {
  return { operands, values: 1, results: 1, lone: [0], evaluate: ([a, b, c], [y]) => y.set(operation(a, b, c)) };
}

/** In the order of `Step`. */
export const stepKinds: readonly StepKind[] = [
  gate(2, v128.and),
  gate(2, v128.or),
  gate(2, v128.andNot),
  gate(2, v128.xor),
  gate(3, v128.select),
  { ...gate(1, v128.not), lone: [] },
  {
    operands: 4,
    values: 2,
    results: 1,
    lone: [],
    trio: [0, 1],
    evaluate: ([a, b, c, d], [either, first]) => [
      first.set(v128.and(a, b)),
      either.set(v128.or(first, v128.and(c, d))),
    ],
  },
  {
    operands: 3,
    values: 4,
    results: 2,
    lone: [0, 2],
    trio: [1, 3],
    evaluate: ([a, b, c], [sum, carry, differ, generate]) => [
      [differ.set(v128.xor(a, b)), generate.set(v128.and(a, b))],
      [sum.set(v128.xor(differ, c)), carry.set(v128.or(generate, v128.and(differ, c)))],
    ],
  },
];

/** The most operands or values that a step has. */
export const widestStep = 4;

/** The offsets of so many rows in a slot. */
export function rowOffsets(count: number): number[] {
  return indices(count).map((row) => 16 * row);
}

/** Writes the code of one step. An offset picks a row of its slots. */
export interface StepWriter {
  readonly kind: StepKind;
  /** The addresses of the values that are stored. */
  readonly targets: readonly Local[];
  /** Both set the locals to the step's values, and the second also stores them. */
  evaluate(offset: number, values: readonly Local[]): Code;
  run(offset: number, values: readonly Local[]): Code;
}

/**
 * Goes through the program from `pc`. A step's words are its kind, the addresses of its operands, and then those of
 * its `stored` values. `write` gives the code for each kind.
 */
export function dispatcher(
  declare: Declare,
  [pc, end]: readonly Local[],
  stored: "results" | "values",
  write: (step: StepWriter) => Code,
): Code {
  const addresses = declare("i32", 2 * widestStep);
  const operands = declare("v128", widestStep);
  const cases = stepKinds.map((kind) => {
    const own = addresses.slice(0, kind.operands + kind[stored]);
    const targets = own.slice(kind.operands);
    const evaluate: StepWriter["evaluate"] = (offset, values) => [
      indices(kind.operands).map((operand) => operands[operand].set(v128.load(own[operand], offset))),
      kind.evaluate(operands, values),
    ];
    const run: StepWriter["run"] = (offset, values) => [
      evaluate(offset, values),
      targets.map((target, value) => v128.store(target, offset, values[value])),
    ];
    const fetch = own.map((address, index) => address.set(i32.load(pc, 4 * (index + 1))));
    const step = [fetch, write({ kind, targets, evaluate, run }), control.advance(pc, 4 * (own.length + 1))];
    return control.repeat(step, i32.equal(i32.load(pc), again));
  });
  return control.repeat(control.choose(i32.load(pc), cases), i32.below(pc, end));
}

/** The same where nothing is counted, for the rows at some offsets. */
export function evaluation(
  declare: Declare,
  span: readonly Local[],
  stored: "results" | "values",
  offsets: readonly number[],
): Code {
  const values = declare("v128", widestStep);
  return dispatcher(declare, span, stored, ({ run }) => offsets.map((offset) => run(offset, values)));
}
