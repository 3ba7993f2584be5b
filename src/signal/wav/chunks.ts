import { InputError } from "../../support/errors.ts";
import { counted, grouped, quoted } from "../../support/words.ts";
import { tagAt } from "../magic.ts";

/** The contents of a chunk, as offsets into the file. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Chunks {
  readonly view: DataView;
  readonly littleEndian: boolean;
  readonly format: Span;
  readonly data: Span;
  /** Whether the header gave no length, so that the samples run to the end of the file. */
  readonly streamed: boolean;
  readonly notes: string[];
}

const CHUNK_HEADER = 8;
const FIRST_CHUNK = 12;
const UNKNOWN_SIZE = 0xffffffff;
const MAX_CHUNKS = 10_000;

export const RECOPY = "copy or export the file again";

export function isWav(bytes: Uint8Array): boolean {
  return /^(RIFF|RIFX|RF64|BW64)$/.test(tagAt(bytes, 0)) && (bytes.length < FIRST_CHUNK || tagAt(bytes, 8) === "WAVE");
}

/** Finds the format and the samples of a RIFF, RIFX or RF64 file, and checks that the sizes add up. */
export function findChunks(name: string, bytes: Uint8Array): Chunks {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const littleEndian = tagAt(bytes, 0) !== "RIFX";
  const cutShort = (where: string): InputError =>
    new InputError(`${name} is truncated: it ends at byte ${grouped(bytes.length)}, ${where}`, RECOPY);
  if (bytes.length < FIRST_CHUNK) throw cutShort("inside its header");

  let fileEnd = CHUNK_HEADER + view.getUint32(4, littleEndian);
  let longDataSize: number | undefined;
  let format: Span | undefined;
  let data: Span | undefined;
  let streamed = false;
  let offset = FIRST_CHUNK;
  for (let seen = 0; format === undefined || data === undefined; seen++) {
    const wanted = `before any ${format === undefined ? "fmt" : "data"} chunk`;
    if (offset + CHUNK_HEADER > bytes.length) throw cutShort(wanted);
    if (!isChunkTag(bytes, offset) || seen === MAX_CHUNKS) {
      throw new InputError(`${name} is damaged: at byte ${grouped(offset)} its chunks break off, ${wanted}`, RECOPY);
    }
    const tag = tagAt(bytes, offset);
    const start = offset + CHUNK_HEADER;
    let size = view.getUint32(offset + 4, littleEndian);
    if (tag === "data") {
      if (size === UNKNOWN_SIZE) size = longDataSize ?? size;
      streamed = size === 0 ? start < bytes.length && !isChunk(view, bytes, start, littleEndian) : isPlaceholder(size);
      streamed &&= size === 0 || start + size > bytes.length;
      if (streamed) size = streamEnd(view, bytes, start, littleEndian) - start;
      if (start + size > bytes.length) {
        throw cutShort(`with ${grouped(bytes.length - start)} of its ${counted(size, "byte")} of samples`);
      }
      data = { start, end: start + size };
    } else if (start + size > bytes.length) throw cutShort(`inside its ${quoted(tag.trim())} chunk`);
    else if (tag === "fmt ") format = { start, end: start + size };
    else if (tag === "ds64" && size >= 16) {
      fileEnd = CHUNK_HEADER + Number(view.getBigUint64(start, true));
      longDataSize = Number(view.getBigUint64(start + 8, true));
    }
    offset = start + size;
    // A chunk of odd size is padded with a zero, which some writers forget.
    if (size % 2 === 1 && !(isChunk(view, bytes, offset, littleEndian) && bytes[offset] !== 32)) offset++;
  }

  const notes = streamed
    ? [`${name}: the header gives no length, so the samples were read to the end of the file`]
    : [];
  const rest = bytes.subarray(offset);
  const complete = isChunk(view, bytes, offset, littleEndian);
  if (complete && tagAt(bytes, offset) === "data") {
    throw new InputError(`${name} is damaged: it has a second data chunk at byte ${grouped(offset)}`, RECOPY);
  }
  // Metadata that is cut short costs no samples, but anything else here may be samples that the header leaves out.
  const metadata = complete ? tagAt(bytes, offset) !== "RIFF" : /^(LIST|id3 |ID3|TAG)/.test(tagAt(bytes, offset));
  if (!streamed && !metadata && (rest.length >= CHUNK_HEADER || rest.some((byte) => byte !== 0))) {
    const stray = `${counted(rest.length, "byte")} after the samples, from byte ${grouped(offset)}`;
    if (offset < fileEnd && rest.some((byte) => byte !== 0)) {
      throw new InputError(`${name} is damaged: no chunk accounts for ${stray}`, RECOPY);
    }
    notes.push(`${name}: ignored ${stray}, which the header does not count`);
  }
  return { view, littleEndian, format, data, streamed, notes };
}

/** A program that writes to a pipe cannot go back to fill in the size, and puts a number near 2^31 or 2^32 there. */
function isPlaceholder(size: number): boolean {
  return [2 ** 31, 2 ** 32, 2 ** 63, 2 ** 64].some((power) => Math.abs(size - power) <= 2 ** 17);
}

function isChunkTag(bytes: Uint8Array, offset: number): boolean {
  return /^[ -~]{4}$/.test(tagAt(bytes, offset));
}

function isChunk(view: DataView, bytes: Uint8Array, offset: number, littleEndian: boolean): boolean {
  const room = bytes.length - offset - CHUNK_HEADER;
  return room >= 0 && isChunkTag(bytes, offset) && view.getUint32(offset + 4, littleEndian) <= room;
}

/** Where streamed samples stop: at the end of the file, or at a list of tags that reaches exactly to it. */
function streamEnd(view: DataView, bytes: Uint8Array, start: number, littleEndian: boolean): number {
  for (let offset = Math.max(start, bytes.length - 4096); offset + FIRST_CHUNK <= bytes.length; offset++) {
    const slack = bytes.length - offset - CHUNK_HEADER - view.getUint32(offset + 4, littleEndian);
    if ((slack === 0 || slack === 1) && tagAt(bytes, offset) === "LIST") return offset;
  }
  return bytes.length;
}
