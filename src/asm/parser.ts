import { type Directive, directiveNamed } from "../../isa/directives.ts";
import type { Expression } from "./expression.ts";
import { type Budget, limits } from "./limits.ts";
import { OperandParser } from "./operand-parser.ts";
import { splitAtCommas, type Token, tokenize } from "./tokens.ts";

/** A statement's parts. Its operands are parsed only on demand, since skipped text and macro arguments need not parse. */
export interface Outline {
  readonly text: string;
  readonly labels: readonly Token[];
  /** The mnemonic, directive or macro name, or the symbol of `name = value`. */
  readonly head: Token | undefined;
  /** The head in lower case, the main spelling of a directive, or `=`. */
  readonly keyword: string;
  readonly directive: Directive | undefined;
  /** The tokens after the head, or after the `=`. */
  readonly rest: readonly Token[];
  operands?: readonly Expression[];
}

/** Parses the statements of one assembly, each distinct text once. */
export class Parser {
  private readonly budget: Budget;
  private readonly operandParser: OperandParser;
  private readonly outlines = new Map<string, Outline>();

  constructor(budget: Budget) {
    this.budget = budget;
    this.operandParser = new OperandParser(budget);
  }

  /** Every look at a statement is counted, whether it is then assembled, skipped or stored. */
  outline(text: string): Outline {
    this.budget.spend("statements", 1);
    this.budget.spend("expandedCharacters", text.length);
    let outline = this.outlines.get(text);
    if (outline === undefined) {
      outline = outlineOf(text);
      if (this.outlines.size === cachedOutlines) this.outlines.clear();
      this.outlines.set(text, outline);
    }
    this.budget.spend("tokens", 2 * outline.labels.length + 1 + outline.rest.length);
    return outline;
  }

  operands(outline: Outline): readonly Expression[] {
    let comma = -1;
    outline.operands ??= splitAtCommas(outline.rest).map((tokens): Expression => {
      comma += tokens.length + 1;
      if (tokens.length > 0) return this.operandParser.parse(tokens);
      const { start, end } = outline.rest[comma] ?? outline.rest[comma - 1];
      return { kind: "blank", start, end };
    });
    return outline.operands;
  }
}

/** Enough for a long loop body, and few enough that the lines of a long file die young. */
const cachedOutlines = 256;

function outlineOf(text: string): Outline {
  const tokens = tokenize(text, limits.tokens.most);
  const labels: Token[] = [];
  let index = 0;
  for (; tokens[index + 1]?.text === ":"; index += 2) labels.push(tokens[index]);
  const head: Token | undefined = tokens[index];
  if (tokens[index + 1]?.text === "=") {
    return { text, labels, head, keyword: "=", directive: undefined, rest: tokens.slice(index + 2) };
  }
  const word = head?.text.toLowerCase() ?? "";
  const directive = directiveNamed.get(word.startsWith(".cfi_") ? ".file" : word);
  const keyword = directive?.name ?? (word === "=" ? "" : word);
  return { text, labels, head, keyword, directive, rest: tokens.slice(index + 1) };
}
