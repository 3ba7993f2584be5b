import { signal } from "@preact/signals";
import { type Outcome, type Problem, problemOf } from "../worker/problem.ts";

export interface Notice extends Problem {
  readonly isError: boolean;
  undo?(): void;
}

export const notices = signal<readonly Notice[]>([]);

const millisecondsShown = 8000;

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

function show(notice: Notice): void {
  notices.value = [...notices.peek().filter(({ message }) => message !== notice.message), notice].slice(-4);
  if (!notice.isError) setTimeout(() => dismiss(notice), millisecondsShown);
}

/** Only the latest change can be undone, since an earlier Undo would take the later changes with it. */
export function tell(message: string, undo?: () => void): void {
  if (undo !== undefined) notices.value = notices.peek().filter((other) => other.undo === undefined);
  show({ message, undo, isError: false });
}

/** What was said of one piece of work means nothing in the next. Errors stay. */
export function dismissRemarks(): void {
  notices.value = notices.peek().filter(({ isError }) => isError);
}

/** An error stays until it is dismissed. */
export function complain(error: unknown): void {
  show({ ...problemOf(error), isError: true });
}

/** A worker's answer, or undefined once its problem has been shown. */
export function valueOr<Value>(answer: Outcome<Value> | undefined): Value | undefined {
  if (answer?.problem) show({ ...answer.problem, isError: true });
  return answer?.value;
}
