import { Problem, type Span } from "./problem.ts";

export interface Token extends Span {
  /** A character literal is a number. A `stray` is a character that the language has no use for. */
  readonly kind: "name" | "number" | "string" | "mark" | "stray";
  readonly text: string;
}

const escapeSequence = String.raw`\\(?:[xX][\da-fA-F]+|[0-7]{1,3}|.)`;
const character = String.raw`['‘’](?:${escapeSequence}|[^\\])['‘’]?`;
/** A string that is never closed runs to the end of the line. Curly quotes close only what they opened. */
const string = String.raw`"(?:[^"\\]|\\.)*"?|[“”„](?:[^"“”\\]|\\.)*["“”]?`;
/** The text in which `#`, `;` and commas mean nothing. */
export const literalPattern = `${string}|${character}`;

/** A name may hold `\parameter`, so that the labels of a macro's body are found before it is expanded. */
const nameStart = String.raw`[\p{L}_.$]|\\(?:@|\(\))?`;
const nameRest = String.raw`(?:${nameStart}|[\p{N}\p{M}])`;
const name = String.raw`(?:${nameStart})${nameRest}*|\d+[bf](?!${nameRest})`;
const mark = "<<|>>|<=|>=|==|!=|<>|&&|[|][|]|[-+*/%&|^~!<>=?:,()]";
const dashes = String.raw`[\u2010-\u2015\u2212\ufe63\uff0d]`;
const token = new RegExp(
  String.raw`(${name})|(\d[\w.]*|${character})|(${string})|(${mark})|(${dashes})|[^\s\u200b-\u200f\u2060]`,
  "gsu",
);

export function tokenize(text: string, most: number): Token[] {
  const tokens: Token[] = [];
  token.lastIndex = 0;
  for (let match = token.exec(text); match !== null && tokens.length <= most; match = token.exec(text)) {
    const kind = match[1]
      ? "name"
      : match[2]
        ? "number"
        : match[3]
          ? "string"
          : match[4] || match[5]
            ? "mark"
            : "stray";
    tokens.push({ kind, text: match[5] ? "-" : match[0], start: match.index, end: token.lastIndex });
  }
  return tokens;
}

/** The runs of tokens between the commas that are outside brackets. An empty run keeps its place. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  if (tokens.length === 0) return [];
  const runs: Token[][] = [[]];
  let depth = 0;
  for (const each of tokens) {
    if (each.text === "(") depth++;
    else if (each.text === ")" && depth > 0) depth--;
    if (each.text === "," && depth === 0) runs.push([]);
    else runs[runs.length - 1].push(each);
  }
  return runs;
}

export function numberValue(number: Token): bigint {
  const { text } = number;
  if (/^(?:[1-9]\d*|0|0x[\da-f]+|0b[01]+)$/i.test(text)) return BigInt(text);
  if (/^0[0-7]+$/.test(text)) return BigInt(`0o${text}`);
  if (/^\d/.test(text)) throw new Problem(number, "this is not a valid number", numberAdvice(text));
  const bytes = unescaped(text.slice(1).replace(/(?<=^[^\\]|^\\.+)['‘’]$/su, ""), number);
  if (bytes.length !== 1) throw new Problem(number, "this character takes more than one byte", "put it in a .string");
  return BigInt(bytes[0]);
}

function numberAdvice(text: string): string {
  if (/^0\d+$/.test(text)) return "a leading 0 means octal; leave it off for decimal";
  if (/^\d+(?:\.|e\d*$)/i.test(text)) return "values are integers; scale a fraction, as in 32768 * 3 / 4";
  return "write decimal as 255, hexadecimal as 0xff and binary as 0b1010";
}

/** The text between a string's quotes, with its escapes still in it. */
export function stringBody(literal: Token): string {
  const closed = /^(?:"((?:[^"\\]|\\.)*)"|[“”„]((?:[^"“”\\]|\\.)*)["“”])$/su.exec(literal.text);
  if (closed === null) throw new Problem(literal, "this string is not closed", 'end it with " on the same line');
  return closed[1] ?? closed[2];
}

export function stringBytes(literal: Token): Uint8Array {
  return unescaped(stringBody(literal), literal);
}

export function stringText(literal: Token): string {
  return new TextDecoder().decode(stringBytes(literal));
}

const escapes = new Map(Object.entries({ b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, "\\": 92 }));
const piece = new RegExp(String.raw`${escapeSequence}|[^\\]+`, "gsu");

function unescaped(body: string, span: Span): Uint8Array {
  const bytes = new Uint8Array(3 * body.length);
  const encoder = new TextEncoder();
  let length = 0;
  for (const text of body.match(piece) ?? []) {
    if (text[0] === "\\") bytes[length++] = escapedByte(text, span);
    else length += encoder.encodeInto(text, bytes.subarray(length)).written;
  }
  return bytes.subarray(0, length);
}

function escapedByte(text: string, span: Span): number {
  const value = escapes.get(text[1]) ?? (/x/i.test(text[1]) ? parseInt(text.slice(2), 16) : parseInt(text.slice(1), 8));
  if (value <= 255) return value;
  const fault = Number.isNaN(value) ? "is not an escape" : "does not fit in a byte";
  throw new Problem(
    span,
    `${text.slice(0, 12)} ${fault}`,
    String.raw`the escapes are \n, \t, \r, \b, \f, \v, \", \\, octal as in \0 and hexadecimal as in \x7f`,
  );
}
