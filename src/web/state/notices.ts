import { signal } from "@preact/signals";
import { type Outcome, type Problem, problemOf } from "../worker/problem.ts";

export interface Notice extends Problem {
  readonly isError: boolean;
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

export function tell(message: string): void {
  show({ message, isError: false });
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
