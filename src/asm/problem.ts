/** Indices into a statement's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * Thrown at a mistake in the statement being assembled, and caught once per statement. It is no `Error`,
 * because a repetition can raise thousands and nobody reads their stacks.
 */
export class Problem {
  readonly span: Span;
  readonly message: string;
  /** A function where finding the advice takes a search, which only a reported problem deserves. */
  readonly help: string | undefined | (() => string | undefined);

  constructor(span: Span, message: string, help?: string | (() => string | undefined)) {
    this.span = span;
    this.message = message;
    this.help = help;
  }
}

/** Thrown to give up a statement in silence, when the cause is a mistake that is reported elsewhere. */
export class Consequence {}

export function spanning(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** Users' text for a message, cut short if long. */
export function brief(text: string | bigint, most = 48): string {
  const whole = String(text);
  return whole.length > most ? `${whole.slice(0, most - 3)}...` : whole;
}
