/**
 * The Ohm grammar of one operand, which is whatever stands between two commas of a statement.
 *
 * It reads tokens, one character each: `n` is a name, `0` a number, `s` a string, `*` an operator that is only
 * infix, and punctuation stands for itself. So `8(sp)` and `12(a0)` are both `0(n)`, and share one parse.
 * After changing it, run `npx vitest run test/asm/grammar -u` to compile it again.
 */
export const operandGrammar = `
Operand {
  operand    = name "=" expression end              -- option
             | expression "(" name ")" end          -- indexed
             | expression end                       -- plain

  expression = chain "?" expression ":" expression  -- choice
             | chain

  chain      = unary (infix unary)*
  unary      = prefix* primary

  primary    = name "(" listOf<expression, ","> ")" -- call
             | "%" name "(" expression ")"          -- part
             | "(" expression ")"                   -- group
             | name
             | number
             | string

  infix      = "*" | "%" | "+" | "-" | "!"
  prefix     = "+" | "-" | "!" | "~"
  name       = "n"
  number     = "0"
  string     = "s"
}`;

/** Infix operators, tightest first. These are the levels of GNU as, not of C. Each groups to the left. */
export const precedence = [
  ["*", "/", "%", "<<", ">>"],
  ["&", "|", "^", "!"],
  ["+", "-"],
  ["==", "!=", "<>", "<", "<=", ">", ">="],
  ["&&"],
  ["||"],
] as const;

export type InfixOperator = (typeof precedence)[number][number];
export type PrefixOperator = "+" | "-" | "!" | "~";
