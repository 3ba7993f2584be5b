import { LimitError } from "../support/errors.ts";

const pageBytes = 2 ** 16;
/** A WebAssembly memory has 32-bit addresses. */
const mostBytes = 2 ** 32 - pageBytes;
/** A larger memory is not kept for another run. */
const mostSpareBytes = 2 ** 24;

/** A source of typed arrays of zeros. */
export interface Allocator {
  bytes(length: number): Uint8Array;
  words(length: number): Int32Array;
  doubles(length: number): Float64Array;
}

/** For a host without WebAssembly. */
export const heap: Allocator = {
  bytes: (length) => new Uint8Array(length),
  words: (length) => new Int32Array(length),
  doubles: (length) => new Float64Array(length),
};

class ArenaFull extends RangeError {
  constructor(readonly needed: number) {
    super(`the arena needs at least ${needed} bytes`);
  }
}

/**
 * Typed arrays in one WebAssembly memory, where kernels can reach them by their `byteOffset`. They are taken from the
 * top down, which leaves the bottom for a circuit. A page costs nothing until it is touched.
 *
 * The memory never grows: that would detach the buffer, after which V8 checks every typed array in the process for it.
 */
export class Arena implements Allocator {
  /** The last to be released. A new memory for each of many runs would have V8 collect garbage all the time. */
  private static spare: Arena | undefined;
  readonly memory: WebAssembly.Memory;
  private floor = 0;
  private top: number;

  /** Calls `build` with ever larger arenas until one is large enough. So it must take all that it will ever need. */
  static fitting<Built>(build: (arena: Arena) => Built, firstGuess = pageBytes): Built {
    for (let bytes = firstGuess; ; ) {
      try {
        return build(Arena.empty(bytes));
      } catch (error) {
        if (!(error instanceof ArenaFull)) throw error;
        if (error.needed > mostBytes) throw new LimitError("the run needs more than the 4 GiB of a WebAssembly memory");
        bytes = Math.min(2 * error.needed, mostBytes);
      }
    }
  }

  private static empty(bytes: number): Arena {
    const arena = Arena.spare;
    if (arena?.memory.buffer.byteLength !== bytes) return new Arena(bytes);
    Arena.spare = undefined;
    new Uint8Array(arena.memory.buffer).fill(0, 0, arena.floor).fill(0, arena.top);
    [arena.floor, arena.top] = [0, bytes];
    return arena;
  }

  private constructor(bytes: number) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / pageBytes) });
    this.top = this.memory.buffer.byteLength;
  }

  /** Lets a later arena have this one's memory. Nothing that was taken from it may be used again. */
  release(): void {
    if (this.memory.buffer.byteLength <= mostSpareBytes) Arena.spare = this;
  }

  /** The words from address 0. */
  bottom(length: number): Int32Array {
    this.floor = Math.max(this.floor, 4 * length);
    this.take(0);
    return new Int32Array(this.memory.buffer, 0, length);
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, this.take(length), length);
  }

  words(length: number): Int32Array {
    return new Int32Array(this.memory.buffer, this.take(4 * length), length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.memory.buffer, this.take(8 * length), length);
  }

  private take(bytes: number): number {
    this.top -= 16 * Math.ceil(bytes / 16);
    if (this.top < this.floor) throw new ArenaFull(this.memory.buffer.byteLength - this.top + this.floor);
    return this.top;
  }
}
