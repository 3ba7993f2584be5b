import { Random } from "../math/random.ts";
import { evaluateAll } from "../netlist/evaluate.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { bareNetlist } from "../units/circuits.ts";
import type { Placement } from "../units/placement.ts";
import { combinations, type Specification, specificationOf } from "../units/specification.ts";
import { allValues, sampledValues } from "./vectors.ts";

export interface Effort {
  /** A circuit with at most this many legal inputs gets all of them. */
  readonly exhaustiveUpTo: number;
  /** Any other gets the corner cases and this many seeded ones. */
  readonly samples: number;
  readonly seed: number;
}

export const defaultEffort: Effort = { exhaustiveUpTo: 2 ** 20, samples: 2000, seed: 1 };

export interface CounterExample {
  /** The operands as numbers. */
  readonly values: readonly bigint[];
  /** The bits at the ports. */
  readonly inputs: readonly bigint[];
  readonly outputs: readonly bigint[];
  readonly expected: readonly bigint[];
}

export interface Verdict {
  readonly exhaustive: boolean;
  /** The number of input patterns that were tried. */
  readonly vectors: number;
  readonly counterExample?: CounterExample;
}

interface Case {
  readonly values: readonly bigint[];
  readonly inputs: readonly bigint[];
  readonly expected: readonly (readonly bigint[])[];
}

const batchSize = 1024;

/** Checks a netlist against integer arithmetic, and stops at the first input that it gets wrong. */
export function verifyNetlist(netlist: Netlist, specification: Specification, effort: Effort = defaultEffort): Verdict {
  const { operands } = specification;
  const exhaustive = operands.reduce((total, { patterns }) => total * patterns, 1n) <= effort.exhaustiveUpTo;
  const random = new Random(effort.seed);
  const lists = exhaustive ? allValues(operands) : sampledValues(specification, effort.samples, random);
  let vectors = 0;
  let batch: Case[] = [];

  const firstFailure = (): CounterExample | undefined => {
    const results = evaluateAll(
      netlist,
      batch.map(({ inputs }) => inputs),
    );
    const wrong = batch.findIndex(({ expected }, index) =>
      expected.some((codes, port) => !codes.includes(results[index][port])),
    );
    vectors += wrong < 0 ? batch.length : wrong + 1;
    const failed = batch[wrong];
    batch = [];
    return failed && { ...failed, outputs: results[wrong], expected: failed.expected.map(([code]) => code) };
  };

  for (const values of lists) {
    const expected = specification.expected(values);
    const choices = operands.map((domain, index) => domain.codes(values[index]));
    // With many redundant operands, every combination of their codes would swamp the sample.
    const drives =
      exhaustive || choices.length <= 2 ? combinations(choices) : [choices.map((codes) => random.pick(codes))];
    for (const drive of drives) batch.push({ values, inputs: ([] as bigint[]).concat(...drive), expected });
    const counterExample = batch.length >= batchSize ? firstFailure() : undefined;
    if (counterExample) return { exhaustive, vectors, counterExample };
  }
  const counterExample = firstFailure();
  return { exhaustive, vectors, counterExample };
}

export function verify(placement: Placement, effort?: Effort): Verdict {
  return verifyNetlist(bareNetlist(placement), specificationOf(placement), effort);
}
