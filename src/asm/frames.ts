import type { Assembly } from "./assembly.ts";
import { limits } from "./limits.ts";
import { brief, Problem, type Span } from "./problem.ts";
import { wholeOf } from "./statements.ts";

export interface Frame {
  readonly kind: "file" | "macro" | "repetition";
  readonly name: string;
  /** Tells apart two macros that had the same name at different times. */
  readonly identity?: object;
}

/** The files, macros and repetitions that the assembler is inside. It finds the ones that contain themselves. */
export class Frames {
  private readonly assembly: Assembly;
  private readonly stack: { readonly frame: Frame; readonly decisions: number; openConditions: number }[] = [];
  /** How many conditions and counts have been tested. Recursion that passes none of them can never end. */
  private decisions = 0;
  /** Frames are abandoned until only this many are left. */
  private leaveTo = Infinity;

  constructor(assembly: Assembly) {
    this.assembly = assembly;
  }

  get isLeaving(): boolean {
    return this.stack.length > this.leaveTo;
  }

  /** Notes a test, and how many conditions it leaves open in the present frame. */
  decide(openConditions?: number): void {
    this.decisions++;
    if (openConditions !== undefined) this.stack[this.stack.length - 1].openConditions = openConditions;
  }

  within(frame: Frame, action: () => void): void {
    this.checkRecursion(frame);
    this.stack.push({ frame, decisions: this.decisions, openConditions: 0 });
    try {
      action();
    } finally {
      this.stack.pop();
      if (this.stack.length === this.leaveTo) this.leaveTo = Infinity;
    }
  }

  leaveMacro(span: Span): void {
    const depth = this.stack.findLastIndex(({ frame }) => frame.kind === "macro");
    if (depth < 0) throw new Problem(span, ".exitm is outside any macro");
    this.leaveTo = depth;
  }

  leaveAll(): void {
    this.leaveTo = 0;
  }

  private isInRecursion(): boolean {
    const named = this.stack.filter(({ frame }) => frame.kind !== "repetition").map(({ frame }) => frame.name);
    return new Set(named).size < named.length && this.stack.length <= 2 * limits.nesting.most;
  }

  private checkRecursion({ kind, name, identity }: Frame): void {
    const isSame = ({ frame }: { frame: Frame }): boolean =>
      kind !== "repetition" && frame.kind === kind && frame.name === name && frame.identity === identity;
    const last = this.stack.findLastIndex(isSame);
    const isTooDeep = this.stack.length > limits.nesting.most;
    // A recursion may reach the limit at a frame that is not part of its cycle, so it gets some room to come round.
    if (last < 0 && isTooDeep && !this.isInRecursion()) throw this.assembly.budget.exceeded("nesting");
    if (last < 0) return;
    // A file can only be guarded by a condition around the .include, but a macro may also have passed an .exitm.
    const mayEnd =
      kind === "file"
        ? this.stack.slice(last).some(({ openConditions }) => openConditions > 0)
        : this.stack[last].decisions !== this.decisions;
    if (mayEnd && !isTooDeep) return;

    const names = [...this.stack.slice(last).map(({ frame }) => frame.name), name].filter((each) => each !== "");
    const cycle = brief(names.join(" → "), 200);
    const span = wholeOf(this.assembly.site.statement);
    // Each level could branch again on the way out, so the whole of a deep recursion is abandoned.
    if (isTooDeep) this.leaveTo = Math.max(1, this.stack.findIndex(isSame));
    const depth = isTooDeep ? ` more than ${limits.nesting.most} levels deep` : "";
    if (kind === "file") {
      throw new Problem(
        span,
        `${name} includes itself${depth}: ${cycle}`,
        "remove an .include, or guard it with .ifndef",
      );
    }
    throw new Problem(span, `the macro ${brief(name)} calls itself${depth}: ${cycle}`, "end the recursion with .if");
  }
}
