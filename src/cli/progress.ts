import { SingleBar } from "cli-progress";
import type { Io } from "./io.ts";

/** Work that ends sooner than this many milliseconds shows no bar. */
const patience = 500;
const steps = 1000;

/** A progress bar on standard error, if that is a terminal and the work turns out to be long. */
export class Progress {
  private bar: SingleBar | undefined;
  private readonly started = performance.now();
  private drawn = 0;

  constructor(private readonly io: Io) {}

  /** `done` is from 0 to 1, or undefined if there is no telling. */
  update(done: number | undefined, detail: () => string): void {
    if (!this.io.err.isTTY) return;
    const now = performance.now();
    if (now - this.started < patience || now - this.drawn < 100) return;
    this.drawn = now;
    if (this.bar === undefined) {
      const format = done === undefined ? "{detail}" : "{bar} {percentage}%  {detail}";
      this.bar = new SingleBar({
        format,
        stream: this.io.err as NodeJS.WriteStream,
        barsize: 30,
        barCompleteChar: "█",
        barIncompleteChar: "░",
        clearOnComplete: true,
        // Otherwise the bar turns the terminal's line wrapping off, and Ctrl-C would leave it so.
        linewrap: true,
      });
      this.bar.start(steps, 0, { detail: "" });
    }
    const left = done ? `, ${Math.ceil(((now - this.started) / 1000) * (1 / done - 1))} s left` : "";
    this.bar.update(Math.floor((done ?? 0) * steps), { detail: detail() + left });
    this.bar.render();
  }

  stop(): void {
    this.bar?.stop();
  }
}
