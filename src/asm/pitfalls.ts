import type { Outline } from "./parser.ts";
import { brief, Problem } from "./problem.ts";
import { commentAdvice } from "./report.ts";
import type { Statement } from "./statements.ts";
import type { Token } from "./tokens.ts";

/**
 * Refuses the two kinds of `; comment` that are also valid statements, and so would pass in silence: a line that is
 * commented out, and `li t0, 0 ; n = 0`. Any other such comment fails to assemble, and gets the same advice then.
 */
export function checkSemicolon({ line, offset, text }: Statement, { keyword }: Outline): void {
  if (offset === 0) return;
  const span = { start: text.length - text.trimStart().length, end: text.length };
  if (/^\s*;/.test(line.text)) throw new Problem(span, "a line cannot start with a semicolon", commentAdvice);
  if (keyword === "=" && !line.text.slice(0, offset).includes("=")) {
    throw new Problem(span, "this would define a symbol, but it looks like a comment", commentAdvice);
  }
}

/** Refuses a `\name` that no macro or `.irp` has replaced. */
export function checkSubstituted(token: Token): Token {
  const at = token.kind === "name" ? token.text.indexOf("\\") : -1;
  if (at < 0) return token;
  const reference = brief(token.text.slice(at));
  const help = reference.includes(".") ? "end a parameter's name with \\(), as in \\buffer\\().len" : undefined;
  throw new Problem(token, `${reference} is not a parameter of any macro or .irp around this line`, help);
}
