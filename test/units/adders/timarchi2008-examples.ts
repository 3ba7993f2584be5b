import { expect, test } from "vitest";
import { trace } from "../support.ts";

/** Modulo 17, a value above zero is its predecessor under an extra bit of 1. */
const code = (value) => (value === 0 ? 0 : 16 + value - 1);

const examples = [
  [0, 0],
  [0, 6],
  [16, 0],
  [6, 7],
  [9, 8],
  [16, 16],
];

/** The sums that the equations get wrong as they are printed. */
const counterExamples = [
  [1, 16],
  [1, 1],
  [0, 2],
  [0, 1],
  [0, 15],
];

export function testExamples(unit, choices) {
  test.each(choices)("sums modulo 17 with %j", (options) => {
    for (const [a, b] of [...examples, ...counterExamples]) {
      expect(trace(unit, { n: 4 }, options, code(a), code(b)).y, `${a} + ${b}`).toBe(code((a + b) % 17));
    }
  });
}
