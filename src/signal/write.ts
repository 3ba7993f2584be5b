import { InputError } from "../support/errors.ts";
import { counted } from "../support/words.ts";
import { writeHexBytes } from "./hex.ts";
import { checkLimit, MAX_FILE_BYTES } from "./limits.ts";
import { extensionOf } from "./magic.ts";
import type { Likeness, ReadOptions, Track, WrittenSignal } from "./signal.ts";
import { codecFor, writeWav } from "./wav/write.ts";

/** Formats that we do not write. Text under one of these names would open in nothing. */
const FOREIGN_EXTENSIONS = new Set(
  "aac aif aiff au caf flac m4a mp3 ogg opus wma ods xls xlsx h5 mat npy npz json gz zip pdf png svg".split(" "),
);

const ROWS_AT_A_TIME = 8192;

/** Throws the error that `writeSignal` would throw for this name, so that a caller can refuse before a long run. */
export function checkWritable(fileName: string, type: ReadOptions["type"], like: Likeness | undefined): void {
  // Bytes may be a whole file of any kind, such as a recording that has been decrypted.
  if (type === "byte") return;
  const extension = extensionOf(fileName);
  if (FOREIGN_EXTENSIONS.has(extension)) {
    throw new InputError(
      `cannot write ${fileName}: .${extension} is not an output format`,
      extension === "json" ? "--json prints the outputs as JSON" : "use .wav, .csv, .txt or .hex",
    );
  }
  if (extension === "wav" && like?.format.kind === "wav") codecFor(fileName, like.format);
}

/** Writes tracks of equal length in the container that the extension names. `-` is standard output. */
export function writeSignal(fileName: string, tracks: readonly Track[], like: Likeness | undefined): WrittenSignal {
  if (tracks.length === 0 || tracks.some((track) => track.length !== tracks[0].length)) {
    throw new InputError(`cannot write ${fileName}: it needs one track or more, all of the same length`);
  }
  if (tracks.every((track) => track instanceof Uint8Array)) return writeBytes(fileName, tracks);
  checkWritable(fileName, "word", like);
  const extension = extensionOf(fileName);
  if (extension === "wav") return writeWav(fileName, tracks, like);

  const fractionBits = like?.fractionBits ?? 0;
  if (extension === "hex") {
    const bytes = writeRows(fileName, tracks, " ", (word) => (word >>> 0).toString(16).padStart(8, "0"));
    return { bytes, notes: fractionBits > 0 ? [`${fileName}: the words are Q${fractionBits}, not rescaled`] : [] };
  }
  // A word over a power of two is exact in a double, and a double prints as the shortest decimal that reads back to it.
  const unit = 2 ** -fractionBits;
  const bytes = writeRows(fileName, tracks, extension === "csv" ? "," : "\t", (word) => String(word * unit));
  const binaryName = ["bin", "raw", "pcm"].includes(extension);
  return { bytes, notes: binaryName ? [`${fileName}: written as text; for binary samples, write a .wav file`] : [] };
}

function writeBytes(fileName: string, tracks: readonly Uint8Array[]): WrittenSignal {
  if (fileName === "-" || extensionOf(fileName) === "hex")
    return { bytes: joined(tracks.map(writeHexBytes)), notes: [] };
  const note = `${fileName}: holds ${tracks.length} tracks of ${counted(tracks[0].length, "byte")}, one after another`;
  return { bytes: joined(tracks), notes: tracks.length > 1 ? [note] : [] };
}

/** One line for each sample and one column for each track. */
function writeRows(
  name: string,
  tracks: readonly Track[],
  delimiter: string,
  spell: (word: number) => string,
): Uint8Array {
  const encoder = new TextEncoder();
  const [first, ...others] = tracks;
  const pieces: Uint8Array[] = [];
  for (let row = 0, size = 0; row < first.length; ) {
    let text = "";
    for (const end = Math.min(row + ROWS_AT_A_TIME, first.length); row < end; row++) {
      text += spell(first[row]);
      for (const track of others) text += delimiter + spell(track[row]);
      text += "\n";
    }
    size += text.length;
    checkLimit(name, size, MAX_FILE_BYTES, "bytes or more", "write a .wav file, or pick one channel with --track");
    pieces.push(encoder.encode(text));
  }
  return joined(pieces);
}

function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}
