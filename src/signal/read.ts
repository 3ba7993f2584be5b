import { InputError } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";
import { counted } from "../support/words.ts";
import { looksLikeHex, readHexBytes, readHexWords } from "./hex.ts";
import { checkLimit, checkValueCount, MAX_FILE_BYTES, MAX_SAMPLES } from "./limits.ts";
import { extensionOf, refuseForeign } from "./magic.ts";
import { fracFlag, MAX_FRACTION_BITS, Scaler } from "./scale.ts";
import type { ReadOptions, Signal, Track } from "./signal.ts";
import { isNonValue, parseNumber } from "./text/numbers.ts";
import { readText } from "./text/read.ts";
import { isWav } from "./wav/chunks.ts";
import { readWav } from "./wav/read.ts";

const HEX_PREFIX = /^\s*hex:/i;

/** Reads a file's contents. They decide the format; the name matters only for `.hex`, whose digits could be decimal. */
export function readSignal({ name, bytes }: { name: string; bytes: Uint8Array }, options: ReadOptions): Signal {
  checkOptions(name, options);
  checkLimit(name, bytes.length, MAX_FILE_BYTES, "bytes");
  if (bytes.length === 0) throw new InputError(`${name} is empty`);
  if (options.type === "byte") return readByteFile(name, bytes);
  if (isWav(bytes)) return readWav(name, bytes, options);
  refuseForeign(name, bytes);
  const extension = extensionOf(name);
  if (extension === "wav") {
    throw new InputError(
      `${name} is not a WAV file: it does not start with a RIFF WAVE header`,
      "if it is text, rename it; if it is raw samples, add a header with sox",
    );
  }
  checkValueCount(name, bytes);
  const text = decodeText(bytes, name, { help: "give a WAV, CSV or text file; sox can add a header to raw samples" });
  if (extension === "hex") return integerSignal(name, readHexWords(name, text), options, []);
  return readText(name, text, options, false);
}

/** Whether a command-line source is the data itself, such as `1,2,-3`, `[1 2 3]` or `hex:00ff`, and not a file name. */
export function isInline(text: string): boolean {
  if (HEX_PREFIX.test(text)) return true;
  if (/\.(?!e[+-]?\d+$|f$)[a-z]\w*$/i.test(text)) return false;
  if (/^\s*(?:[\w.]+\()?[[{(]/.test(text)) return /[\d\])}][\s;']*$/.test(text) && !/[\\/]/.test(text);
  const [first] = text.replace(/^[\s,;]+/, "").split(/[\s,;]/, 1);
  return parseNumber(first) !== undefined || (isNonValue(first) && first !== text);
}

/** Reads data given on the command line. `name` stands for it in messages. */
export function readInline(name: string, text: string, options: ReadOptions): Signal {
  checkOptions(name, options);
  const prefix = HEX_PREFIX.exec(text);
  if (prefix === null) return readText(name, text, options, true);
  const bytes = readHexBytes(name, text, prefix[0].length);
  if (options.type === "byte") return byteSignal(bytes, []);
  return integerSignal(name, bytes, options, [`${name}: each pair of hex digits is one value, from 0 to 255`]);
}

function checkOptions(name: string, options: ReadOptions): void {
  const bits = options.fractionBits;
  if (bits === undefined) return;
  if (!Number.isInteger(bits) || bits < 0 || bits > MAX_FRACTION_BITS) {
    throw new InputError(`${fracFlag(options, bits)}: fraction bits are a whole number from 0 to ${MAX_FRACTION_BITS}`);
  }
  if (options.type === "byte" && bits > 0) {
    throw new InputError(
      `${name} fills a byte buffer, which has no fraction bits`,
      `leave out ${fracFlag(options, bits)}`,
    );
  }
}

function readByteFile(name: string, bytes: Uint8Array): Signal {
  const [namedHex, isHex] = [extensionOf(name) === "hex", looksLikeHex(bytes)];
  if (namedHex) {
    const text = decodeText(bytes, name, {
      help: "to take a file as raw bytes, give it a name that does not end in .hex",
    });
    return byteSignal(readHexBytes(name, text, HEX_PREFIX.exec(text)?.[0].length), []);
  }
  checkLimit(name, bytes.length, MAX_SAMPLES, "bytes");
  const doubt = `${name}: taken as ${counted(bytes.length, "raw byte")}; to read hex digits, name it .hex or use hex:`;
  return byteSignal(new Uint8Array(bytes), isHex ? [doubt] : []);
}

function byteSignal(bytes: Uint8Array, notes: string[]): Signal {
  return { tracks: [bytes], fractionBits: 0, format: { kind: "bytes" }, notes };
}

function integerSignal(name: string, values: Track, options: ReadOptions, notes: string[]): Signal {
  const scaler = new Scaler(options.fractionBits ?? 0, options);
  const tracks = [scaler.words(values, (index) => `${name}, value ${index + 1}`)];
  return {
    tracks,
    fractionBits: scaler.fractionBits,
    format: { kind: "text" },
    notes: [...notes, ...scaler.notes(name)],
  };
}
