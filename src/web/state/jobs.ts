import { computed, type Signal, signal } from "@preact/signals";
import type { SweepResult } from "../../explore/sweep/format.ts";
import type { Task, Outcome as TaskOutcome } from "../../explore/tasks.ts";
import type { LabMarks } from "../worker/lab.ts";
import type { Request } from "../worker/loader.ts";
import type { Outcome } from "../worker/problem.ts";
import type { OnProgress, RunView } from "../worker/run.ts";
import type { Remains } from "../worker/runner.ts";
import { analysis } from "./analysis.ts";
import { tell } from "./notices.ts";
import { currentRequest, requestKey, sourceKey, sweepKey } from "./request.ts";
import { runner } from "./thread.ts";
import { lab, opened, work } from "./work.ts";

/** The long jobs, one at a time, and what each last gave. */

export interface Activity {
  readonly name: string;
  readonly text?: string;
  readonly done?: number;
}

/** Out of date once `key` is not the request's. */
export type Result<Value> = Partial<Outcome<Value>> & { readonly key: string; readonly sourceKey: string };

export const job = signal<Activity | undefined>(undefined);
export const lastRun = signal<Result<RunView> | undefined>(undefined);
export const lastSweep = signal<Result<SweepResult> | undefined>(undefined);
export const lastMarks = signal<Result<LabMarks> | undefined>(undefined);

/** A run that took less than this is repeated unasked when its machine or data changes. */
const quickMilliseconds = 3000;
const running = "Running";
let wasQuick = true;
let latest: { readonly key: string; isStopped?: boolean } | undefined;

export function wasStopped(run: Result<RunView> | undefined): boolean {
  return run !== undefined && !run.value && !run.problem;
}

export function stopJob(): void {
  if (latest === undefined) return;
  latest.isStopped = true;
  const { name } = job.peek() ?? {};
  if (name !== undefined && name !== running) tell(`${name} was stopped.`);
  runner.end();
  runner.start();
}

async function perform<Value>(
  name: string,
  result: Signal<Result<Value> | undefined>,
  ask: (request: Request, onProgress: OnProgress) => Promise<Outcome<Value> | undefined>,
): Promise<void> {
  stopJob();
  const keys = { key: (result === lastSweep ? sweepKey : requestKey).peek(), sourceKey: sourceKey.peek() };
  latest = keys;
  job.value = { name };
  const request = await currentRequest();
  if (latest !== keys) return;
  const onProgress: OnProgress = (text, done) => {
    if (latest === keys) job.value = { name: job.peek()?.name ?? name, text, done };
  };
  const answer = latest.isStopped ? undefined : await ask(request, onProgress);
  if (latest !== keys) return;
  latest = undefined;
  if (answer !== undefined || name === running) result.value = { ...answer, ...keys };
  job.value = undefined;
}

export async function runProgram(): Promise<void> {
  const started = performance.now();
  await perform(running, lastRun, (request, onProgress) => runner.ask("run", request, onProgress));
  wasQuick = !wasStopped(lastRun.peek()) && performance.now() - started < quickMilliseconds;
}

export function compareMachines(): Promise<void> {
  return perform("Comparing", lastSweep, (request, onProgress) =>
    runner.ask("compare", request, work.peek().rivals, onProgress, work.peek().sweep),
  );
}

/** After Stop, a fresh worker confirms what had been found. After a second Stop, the designs stand unconfirmed. */
export function searchDesigns(): Promise<void> {
  const { search, sweep } = work.peek();
  return perform("Searching", lastSweep, async (request, onProgress) => {
    const own = latest;
    const outcomes = new Map<string, TaskOutcome<Task>>();
    const ask = (remains?: Remains): Promise<Outcome<SweepResult> | undefined> =>
      runner.ask(
        "explore",
        request,
        onProgress,
        { search, sweep },
        (key, outcome) => void outcomes.set(key, outcome),
        remains,
      );
    let answer = await ask();
    for (const confirms of [true, false]) {
      if (answer !== undefined || latest !== own || ![...outcomes.values()].some((each) => "front" in each)) break;
      job.value = { name: "Confirming what was found" };
      answer = await ask({ outcomes, confirms });
    }
    return answer;
  });
}

export async function checkLab(): Promise<void> {
  const checked = lab.peek();
  if (checked !== undefined)
    await perform("Checking", lastMarks, (request, onProgress) => runner.ask("checkLab", checked, request, onProgress));
}

/** Runs newly opened work, and repeats a quick run. An edit to the program is never run unasked. */
export function runWhenUseful(): void {
  let firstSource = "";
  computed(() => opened.value.serial).subscribe(() => {
    stopJob();
    [firstSource, wasQuick, latest] = [sourceKey.peek(), true, undefined];
    for (const each of [job, lastRun, lastSweep, lastMarks]) each.value = undefined;
  });
  analysis.subscribe(({ key, problem, machineProblem }) => {
    const last = lastRun.peek();
    const busy = job.peek();
    const isReady = key === requestKey.peek() && !problem && !machineProblem;
    const isFree = busy === undefined || (busy.name === running && latest?.key !== key);
    const isWanted = wasQuick && last?.key !== key && (last?.sourceKey ?? firstSource) === sourceKey.peek();
    if (isReady && isFree && isWanted) runProgram();
  });
}
