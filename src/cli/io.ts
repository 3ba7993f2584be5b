import { Chalk, type ChalkInstance, supportsColor, supportsColorStderr } from "chalk";
import type { Style } from "../report/terminal.ts";
import { printable } from "../support/words.ts";
import { readStandardInput } from "./files.ts";

export interface Stream {
  write(data: string | Uint8Array): unknown;
  readonly isTTY?: boolean;
}

/** The command line's connection to the world, which tests replace. */
export class Io {
  /** What the process should exit with. */
  exitCode = 0;
  readonly style: Style;
  /** Colours for standard error. */
  readonly ink: ChalkInstance;

  constructor(
    readonly out: Stream = process.stdout,
    readonly err: Stream = process.stderr,
    readonly readInput: () => Uint8Array = readStandardInput,
  ) {
    const coloured = (stream: Stream, support: unknown): ChalkInstance =>
      new Chalk({ level: stream.isTTY && support && !process.env.NO_COLOR ? 1 : 0 });
    const { bold, dim } = coloured(out, supportsColor);
    this.style = { strong: bold, faint: dim };
    this.ink = coloured(err, supportsColorStderr);
  }

  note(...notes: readonly string[]): void {
    for (const note of notes) this.err.write(`${this.ink.cyan("note:")} ${printable(note)}\n`);
  }

  error(message: string, help?: string, details: readonly string[] = []): void {
    const { ink } = this;
    const advice = help === undefined ? [] : [`${ink.cyan("help:")} ${printable(help)}`];
    this.err.write(
      `${[`${ink.red.bold("error:")} ${ink.bold(printable(message))}`, ...details, ...advice].join("\n")}\n`,
    );
  }

  json(value: unknown): void {
    this.out.write(`${JSON.stringify(value)}\n`);
  }
}
