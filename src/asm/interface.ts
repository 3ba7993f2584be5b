import { memoryMap } from "../../isa/memory-map.ts";
import { ceilLog2 } from "../math/integers.ts";
import { InputError } from "../support/errors.ts";
import { closest, listed, printable, quoted } from "../support/words.ts";
import type { Budget } from "./limits.ts";
import type { AssembleOptions, ElementType, InputBuffer, InputDeclaration, OutputBuffer, Program } from "./program.ts";

/** An input while its `.example` lines may still come. */
export interface OpenInput {
  readonly declaration: InputDeclaration;
  readonly address: number;
  readonly example: number[];
  /** Undefined until there is an example. */
  exampleFraction: number | undefined;
  /** Set by the first use of the input's length or fraction bits. */
  settled: InputBuffer | undefined;
  readonly settle: () => InputBuffer;
}

/** What a program shows its caller: buffers, parameters and blocks of residue memory. */
export class Interface {
  readonly inputs = new Map<string, OpenInput>();
  readonly outputs: OutputBuffer[] = [];
  readonly parameters = new Map<string, bigint>();
  readonly residueBlocks: Program["residueBlocks"][number][] = [];
  /** Inputs and parameters whose declarations could not be assembled after a refusal. They are not unknown. */
  readonly passedOver = new Set<string>();
  /** Whether the caller gave no inputs at all. */
  readonly usesExamples: boolean;
  private readonly file: string;
  private readonly options: AssembleOptions;
  private readonly budget: Budget;
  private nextAddress: number = memoryMap.buffers;
  private nextCell = 0;

  constructor(file: string, options: AssembleOptions, budget: Budget) {
    this.file = file;
    this.options = options;
    this.budget = budget;
    this.usesExamples = (options.inputs?.size ?? 0) === 0;
  }

  /** Finds pages for a buffer. Even an empty one gets a page, which is room for the longest example. */
  placeBuffer(type: ElementType, length: number): number {
    const bytes = type === "word" ? 4 * length : length;
    this.budget.spend("buffers", 1);
    this.budget.check("bufferElements", length);
    this.budget.spend("bufferBytes", bytes);
    const page = 2 ** memoryMap.pageBits;
    const address = this.nextAddress;
    this.nextAddress += (Math.max(1, Math.ceil(bytes / page)) + 1) * page;
    return address;
  }

  placeResidues(name: string, cells: number): number {
    const alignment = 2 ** ceilLog2(Math.max(1, cells));
    const address = Math.ceil(this.nextCell / alignment) * alignment;
    this.nextCell = address + cells;
    this.budget.check("residueCells", this.nextCell);
    this.residueBlocks.push({ name, address, cells });
    return address;
  }

  /** The error for the first input or parameter that the caller gave and the program does not have. */
  unknownName(): InputError | undefined {
    const { inputs, parameters } = this.options;
    return (
      this.unknown("input", inputs?.keys() ?? [], [...this.inputs.keys()]) ??
      this.unknown("parameter", parameters?.keys() ?? [], [...this.parameters.keys()])
    );
  }

  private unknown(noun: string, given: Iterable<string>, declared: readonly string[]): InputError | undefined {
    const name = [...given].find((each) => !declared.includes(each) && !this.passedOver.has(each));
    if (name === undefined) return undefined;
    const near = declared.find((each) => each.toLowerCase() === name.toLowerCase()) ?? closest(name, declared);
    const choice =
      declared.length === 0
        ? `it has no ${noun}s`
        : `its ${declared.length === 1 ? `only ${noun} is` : `${noun}s are`} ${listed(declared)}`;
    const message = `${printable(this.file)} has no ${noun} named ${quoted(name)}; ${choice}`;
    return new InputError(message, near === undefined ? undefined : `did you mean ${near}?`);
  }
}
