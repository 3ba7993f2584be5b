import { describeInstance, instancesOf } from "../units/instances.ts";
import { parseUnitChoice } from "../units/options.ts";
import type { Placement } from "../units/placement.ts";
import { optionCombinations } from "../units/unit.ts";
import { type Effort, type Verdict, verify } from "./verify.ts";

export interface Failure {
  readonly instance: string;
  /** The operands as numbers, then the bits at the ports, in decimal. */
  readonly values: readonly string[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly expected: readonly string[];
}

/** The outcome for one unit at one size. An instance is one choice of options, encodings and operand count. */
export interface SizeVerdict {
  readonly id: string;
  readonly n: number;
  readonly exhaustive: number;
  readonly sampled: number;
  readonly vectors: number;
  readonly failures: readonly Failure[];
}

/** Options named in `choice` stay as given; the others take every value. */
export function instancesAt(choice: string, n: number): Placement[] {
  const { unit, options } = parseUnitChoice(choice);
  const choices = optionCombinations(unit).filter((all) =>
    Object.keys(options).every((name) => all[name] === options[name]),
  );
  return instancesOf(unit, n, choices);
}

export function summarise(
  id: string,
  n: number,
  verdicts: readonly (readonly [instance: string, verdict: Verdict])[],
): SizeVerdict {
  const exhaustive = verdicts.filter(([, verdict]) => verdict.exhaustive).length;
  const failures = verdicts.flatMap(([instance, { counterExample }]): Failure[] => {
    if (counterExample === undefined) return [];
    const { values, inputs, outputs, expected } = counterExample;
    return [
      {
        instance,
        values: values.map(String),
        inputs: inputs.map(String),
        outputs: outputs.map(String),
        expected: expected.map(String),
      },
    ];
  });
  const vectors = verdicts.reduce((total, [, verdict]) => total + verdict.vectors, 0);
  return { id, n, exhaustive, sampled: verdicts.length - exhaustive, vectors, failures };
}

export function verifySize(choice: string, n: number, effort: Effort): SizeVerdict {
  const verdicts = instancesAt(choice, n).map(
    (placement) => [describeInstance(placement), verify(placement, effort)] as const,
  );
  return summarise(parseUnitChoice(choice).unit.id, n, verdicts);
}
