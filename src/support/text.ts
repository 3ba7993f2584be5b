import { InputError, LimitError } from "./errors.ts";
import { grouped } from "./words.ts";

export interface DecodeOptions {
  /** What to tell the user to do when the bytes are not text. */
  readonly help?: string;
}

/** Half of the longest string that V8 can hold. */
export const MAX_TEXT_BYTES = 2 ** 28;

type WideEncoding = "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** Longest first: the mark of UTF-32LE begins with that of UTF-16LE. */
const BYTE_ORDER_MARKS: readonly (readonly [WideEncoding, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** How much of a file is sampled to judge what it is. */
const SAMPLE_LENGTH = 8192;

/**
 * Users' bytes as text, without the byte-order mark and with line ends as they were.
 * What is neither UTF-8, UTF-16 nor UTF-32 is read as Windows-1252. That may garble the letters of another code page,
 * but never its ASCII, which is all that numbers and instructions are made of.
 */
export function decodeText(bytes: Uint8Array, name: string, options: DecodeOptions = {}): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new LimitError(
      `${name} has ${grouped(bytes.length)} bytes; the limit for text is ${grouped(MAX_TEXT_BYTES)}`,
    );
  }
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
  const encoding = marked ?? unmarkedUtf16(bytes);
  const text = encoding === undefined ? decodeNarrow(bytes) : decodeWide(bytes, encoding);
  if (text === undefined && marked !== undefined) {
    throw new InputError(
      `${name} starts as ${marked.toUpperCase()} text but is cut short or damaged`,
      options.help ?? "save it again as UTF-8",
    );
  }
  if (text === undefined || looksBinary(text)) throw new InputError(`${name} is not a text file`, options.help);
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    throw new InputError(
      `${name}:${lineAt(text, zero)}: a zero byte in the text; the file is damaged, binary or in two encodings`,
      options.help ?? "save it again as UTF-8",
    );
  }
  // DOS tools end a file with Ctrl-Z, and a file saved twice can have two marks.
  return text.slice(text.startsWith("\ufeff") ? 1 : 0, text.endsWith("\x1a") ? -1 : undefined);
}

/** The line, counted from 1, that holds `text[offset]`. Lines end in LF, CRLF or CR. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index);
    if (code === 10 || (code === 13 && text.charCodeAt(index + 1) !== 10)) line++;
  }
  return line;
}

/** ASCII in UTF-16 has a zero in every second byte, and which of the two tells the order. */
function unmarkedUtf16(bytes: Uint8Array): WideEncoding | undefined {
  const units = Math.min(bytes.length, SAMPLE_LENGTH) >> 1;
  let [first, second] = [0, 0];
  for (let unit = 0; unit < units; unit++) {
    if (bytes[2 * unit] === 0) first++;
    if (bytes[2 * unit + 1] === 0) second++;
  }
  if (Math.max(first, second) < units / 4) return undefined;
  if (second > 4 * first) return "utf-16le";
  return first > 4 * second ? "utf-16be" : undefined;
}

function decodeNarrow(bytes: Uint8Array): string {
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const strict = decodeStrictly(body, "utf-8");
  if (strict !== undefined) return strict;
  // A mark says UTF-8 even if a stray byte was pasted in later.
  if (body !== bytes) return new TextDecoder().decode(body);
  // Unless it streams, Node takes a short cut through Latin-1, which has no curly quotes or dashes.
  return new TextDecoder("windows-1252").decode(body, { stream: true });
}

function decodeWide(bytes: Uint8Array, encoding: WideEncoding): string | undefined {
  if (encoding === "utf-16le" || encoding === "utf-16be") return decodeStrictly(bytes, encoding);
  if (bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: string[] = [];
  for (let offset = 4; offset < bytes.length; ) {
    const points: number[] = [];
    for (; offset < bytes.length && points.length < SAMPLE_LENGTH; offset += 4) {
      const point = view.getUint32(offset, encoding === "utf-32le");
      if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return undefined;
      points.push(point);
    }
    pieces.push(String.fromCodePoint(...points));
  }
  return pieces.join("");
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** One byte in ten of random data is a control code. Text has at most a stray few beside tabs and line ends. */
function looksBinary(text: string): boolean {
  const length = Math.min(text.length, SAMPLE_LENGTH);
  let controls = 0;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 9 || (code > 13 && code < 32)) controls++;
  }
  return controls > 1 && controls > length / 32;
}
