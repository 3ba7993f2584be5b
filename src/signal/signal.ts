/** How a WAV stores its samples. */
export type SampleEncoding = "pcm" | "float" | "mu-law" | "a-law";

export interface WavFormat {
  readonly kind: "wav";
  /** Frames a second. */
  readonly rate: number;
  readonly encoding: SampleEncoding;
  /** The bits that one sample takes up in the file. */
  readonly bits: number;
  /** Which speaker each channel feeds, if the header was of the extensible kind; 0 is none in particular. */
  readonly channelMask?: number;
}

/** Enough about where a signal came from to write another like it. */
export type SignalFormat = WavFormat | { readonly kind: "text" } | { readonly kind: "bytes" };

export type Track = Int32Array | Uint8Array;

/** Element i of a track stands for `track[i] / 2^fractionBits`. */
export interface Signal {
  /** One for each channel of a WAV, else one; all of the same length. */
  readonly tracks: Track[];
  readonly fractionBits: number;
  readonly format: SignalFormat;
  /** One-line remarks on what was rounded, skipped or assumed. Each begins with the source's name. */
  readonly notes: string[];
}

/** The scale and format that an output takes from an input. */
export type Likeness = Pick<Signal, "fractionBits" | "format">;

export interface ReadOptions {
  readonly type: "word" | "byte";
  /** From `--frac NAME=BITS`. */
  readonly fractionBits?: number;
  /** From `--track`, counted from 0. Only a WAV heeds it. */
  readonly track?: number;
  /** From `--column`: a header's name, an index from 0, or `all`. Only a table of several columns heeds it. */
  readonly column?: string;
  /** The buffer's name, so that help can say `--frac h=12` and not `--frac NAME=12`. */
  readonly buffer?: string;
}

export interface WrittenSignal {
  readonly bytes: Uint8Array;
  readonly notes: string[];
}
