import type { InfixOperator, PrefixOperator } from "../../isa/grammar.ts";
import type { Budget } from "./limits.ts";
import { brief, Problem, type Span } from "./problem.ts";

export function applyPrefix(operator: PrefixOperator, value: bigint): bigint {
  if (operator === "!") return value === 0n ? 1n : 0n;
  return operator === "-" ? -value : operator === "~" ? ~value : value;
}

/** GNU as gives -1 for a true comparison, but 1 for a true `&&`, `||` or `!`. */
const comparison = (holds: boolean): bigint => (holds ? -1n : 0n);

/** `right` is where b was written. */
export function applyInfix(operator: InfixOperator, a: bigint, b: bigint, right: Span, budget: Budget): bigint {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
    case "%":
      if (b === 0n) throw new Problem(right, "division by zero");
      return operator === "/" ? a / b : a % b;
    case "<<":
    case ">>":
      if (b < 0n) throw new Problem(right, `cannot shift by ${brief(b)}`, "shift the other way by a positive count");
      if (operator === ">>") return shiftRight(a, b, right);
      if (a !== 0n) budget.check("valueBits", Number(b));
      return a === 0n ? 0n : a << b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "!":
      return a | ~b;
    case "==":
      return comparison(a === b);
    case "!=":
    case "<>":
      return comparison(a !== b);
    case "<":
      return comparison(a < b);
    case "<=":
      return comparison(a <= b);
    case ">":
      return comparison(a > b);
    case ">=":
      return comparison(a >= b);
    case "&&":
      return a !== 0n && b !== 0n ? 1n : 0n;
    case "||":
      return a !== 0n || b !== 0n ? 1n : 0n;
  }
}

export const shiftAdvice = "as in GNU as, >> fills a negative value with zeros from bit 63; divide to keep the sign";

function shiftRight(value: bigint, count: bigint, span: Span): bigint {
  if (value >= 0n || count === 0n) return value >> count;
  if (value < -(2n ** 63n)) throw new Problem(span, "cannot shift a negative value of more than 64 bits", shiftAdvice);
  return BigInt.asUintN(64, value) >> count;
}
