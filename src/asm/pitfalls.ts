import type { Outline } from "./parser.ts";
import { brief, Problem } from "./problem.ts";
import { type Statement, wholeOf } from "./statements.ts";
import type { Token } from "./tokens.ts";

/**
 * Refuses the kinds of `; comment` that can also be valid statements, and so would pass in silence: a line that is
 * commented out, `jal f    ; call f` and `li t0, 0 ; n = 0`. Other comments fail to assemble, and get the same advice.
 */
export function checkSemicolon(statement: Statement, { keyword }: Outline): void {
  const { line, offset } = statement;
  if (offset === 0) return;
  const first = line.text.trimStart()[0];
  const isSetApart = /\s\s$|\t$/.test(line.text.slice(Math.max(0, offset - 3), offset - 1));
  if (first === ";" || isSetApart || (keyword === "=" && line.text.lastIndexOf("=", offset) < 0)) {
    const help = isSetApart && first !== ";" ? "leave at most one space before the ;" : undefined;
    throw new Problem(wholeOf(statement), "this looks like a comment", help);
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
