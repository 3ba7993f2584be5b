import { LimitError } from "../support/errors.ts";
import { grouped } from "../support/words.ts";

/** Samples or bytes in one buffer: 23 minutes at 48 kHz. */
export const MAX_SAMPLES = 2 ** 26;

/** Samples in all the channels that are read from one WAV. */
export const MAX_TOTAL_SAMPLES = 2 ** 28;

/** Channels read from one WAV, each of which is a run of its own. */
export const MAX_TRACKS = 256;

/** The size of a file that is read or written. A caller that reads a stream can stop just past it. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;

/** Characters in one row of a table. A file that is a single row of numbers may be longer. */
export const MAX_ROW_LENGTH = 2 ** 18;

/** Refuses `count` of `unit` beyond `limit`. */
export function checkLimit(name: string, count: number, limit: number, unit: string, help?: string): void {
  if (count <= limit) return;
  throw new LimitError(
    `${name} has ${grouped(count)} ${unit}; the limit is ${grouped(limit)}`,
    help ?? "split it into shorter pieces",
  );
}
