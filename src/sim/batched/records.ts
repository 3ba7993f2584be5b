import type { Indices, WideEvaluator } from "../../netlist/wide/evaluator.ts";
import { blockSize } from "../../netlist/wide/kernels.ts";

/** A list of operations in the evaluator's memory. Each is the number of its result, and then that of each port's operand. */
export class Operations {
  readonly words: Int32Array;
  /** The words that one operation takes, and that all so far take. */
  readonly stride: number;
  used = 0;

  static wordsFor(ports: number, capacity: number): number {
    return (ports + 1) * (capacity + blockSize);
  }

  constructor(
    evaluator: WideEvaluator,
    readonly ports: number,
    capacity: number,
  ) {
    this.stride = ports + 1;
    this.words = evaluator.table(Operations.wordsFor(ports, capacity));
  }

  get length(): number {
    return this.used / this.stride;
  }

  get blocks(): number {
    return Math.ceil(this.length / blockSize);
  }

  resultAt(index: number): number {
    return this.words[index * this.stride];
  }

  operandAt(index: number, port: number): number {
    return this.words[index * this.stride + 1 + port];
  }

  /** One port's operands, in the operations from `first` up to `end`. */
  operands(port: number, first: number, end: number): Indices {
    const [start, stride] = [this.words.byteOffset + 4 * (1 + port), 4 * this.stride];
    return { first: start + first * stride, end: start + end * stride, stride };
  }

  results(first: number, end: number): Indices {
    return this.operands(-1, first, end);
  }

  /** Adds one of the operations of another list for the same ports. */
  take({ words }: Operations, index: number): void {
    const { stride } = this;
    for (let word = 0; word < stride; word++) this.words[this.used + word] = words[index * stride + word];
    this.used += stride;
  }

  /** Repeats the last operation up to a whole number of groups, which changes no gate. Returns the length with them. */
  padTo(group: number): number {
    const { words, stride, used } = this;
    const length = group * Math.ceil(this.length / group);
    for (let from = used - stride, at = used; at < length * stride; at += at - from) {
      words.copyWithin(at, from, Math.min(at, from + length * stride - at));
    }
    return length;
  }
}

/** The operations of one kind since the last check, in program order. One record serves all channels, unless it names one. */
export class Records extends Operations {
  /** Each record's channel plus 1, at the place of its first word. It stays all zeros while no record names one. */
  private readonly channels: Uint8Array;
  /** The channels that records name, a bit for each, and the words that those records take. */
  private named = 0;
  private namedWords = 0;
  private readonly selection: Operations;

  static override wordsFor(ports: number, capacity: number): number {
    return 2 * Operations.wordsFor(ports, capacity);
  }

  constructor(evaluator: WideEvaluator, ports: number, capacity: number) {
    super(evaluator, ports, capacity);
    this.channels = new Uint8Array(this.words.length);
    this.selection = new Operations(evaluator, ports, capacity);
  }

  /**
   * Returns the place of the first operand, from which a caller may fill in more. Three are always written, to save
   * asking how many there are; the next record overwrites those too many.
   */
  add(result: number, a: number, b: number, c: number): number {
    const { words, used } = this;
    words[used] = result;
    words[used + 1] = a;
    words[used + 2] = b;
    words[used + 3] = c;
    this.used = used + this.stride;
    return used + 1;
  }

  addIn(channel: number, result: number, a: number, b: number, c: number): number {
    this.channels[this.used] = channel + 1;
    this.named |= 1 << channel;
    this.namedWords += this.stride;
    return this.add(result, a, b, c);
  }

  /** The operations that one channel's unit carries out. The list lasts until the next call. */
  in(channel: number): Operations {
    const { channels, selection, stride, length } = this;
    if ((this.named & ~(1 << channel)) === 0) return this;
    selection.used = 0;
    if ((this.named & (1 << channel)) === 0 && this.namedWords === this.used) return selection;
    for (let index = 0; index < length; index++) {
      if (channels[index * stride] === channel + 1 || channels[index * stride] === 0) selection.take(this, index);
    }
    return selection;
  }

  clear(): void {
    if (this.named !== 0) this.channels.fill(0, 0, this.used);
    this.used = this.named = this.namedWords = 0;
  }
}
