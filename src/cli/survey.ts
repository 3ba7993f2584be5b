import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { allRows, bestRow, surveyReport } from "../report/survey.ts";
import type { Row, SweepResult } from "../study/survey/format.ts";
import type { SweepOptions } from "../study/survey/plan.ts";
import type { Outcome, Runner, Task } from "../study/survey/tasks.ts";
import type { Workload } from "../study/workload.ts";
import { InputError } from "../support/errors.ts";
import { checkDestination, filesOf } from "./destinations.ts";
import { exitCodeOfStatus, exitCodes } from "./exit-codes.ts";
import { checkCanWrite, packageVersion, writeWhole } from "./files.ts";
import { makeFolder } from "./folders.ts";
import type { Io } from "./io.ts";
import { mapOnPool } from "./pool.ts";
import { Progress } from "./progress.ts";
import { checkReports, writeReports } from "./reports.ts";
import type { ResultFlags, SurveyFlags } from "./survey-options.ts";
import { noteInputs, workloadFrom } from "./workload-options.ts";

export function checkResultFiles(flags: ResultFlags, inUse: readonly string[]): void {
  const { save, saveAll, report = [] } = flags;
  checkReports(flags, inUse);
  if (save !== undefined) checkDestination("--save", save, [...inUse, ...report]);
  if (saveAll === undefined) return;
  if (!existsSync(saveAll)) checkCanWrite(resolve(saveAll));
  else if (statSync(saveAll).isDirectory()) checkCanWrite(join(saveAll, designFile(0)));
  else throw new InputError(`--save-all takes a folder, and ${saveAll} is a file`);
}

function designFile(row: number): string {
  return `design-${row + 1}.yaml`;
}

async function saveMachines(result: SweepResult, { save, saveAll }: ResultFlags, io: Io): Promise<void> {
  if (save === undefined && saveAll === undefined) return;
  const { writeMachineFile } = await import("../machine/machine-file.ts");
  const best = bestRow(result);
  if (save !== undefined && best?.status === "ok") writeWhole(save, writeMachineFile(best.machine));
  else if (save !== undefined) io.note(`there is no confirmed best design, so ${save} was not written`);
  if (saveAll === undefined) return;
  makeFolder(saveAll);
  for (const [row, { status, machine }] of allRows(result).entries())
    if (status === "ok") writeWhole(join(saveAll, designFile(row)), writeMachineFile(machine));
}

/** A shard that has nothing to rank has not failed: the other shards may. */
export function exitCodeOfResult(result: SweepResult): number {
  const disagrees =
    result.kind === "compare" ? !result.outputsAgree : result.sets.some((set) => set.outputDigest && set.reason);
  if (disagrees) return exitCodes.failed;
  if (bestRow(result) !== undefined || result.shard !== undefined) return exitCodes.success;
  const codes: Partial<Record<Row["status"], number>> = exitCodeOfStatus;
  return result.rows.map(({ status }) => codes[status]).find(Boolean) ?? exitCodes.failed;
}

export async function deliver(result: SweepResult, flags: ResultFlags, io: Io): Promise<void> {
  if (flags.json) io.json(result);
  else io.out.write(surveyReport(result, io.style));
  await saveMachines(result, flags, io);
  await writeReports(flags, ({ surveyDocument }) => surveyDocument(result));
}

/** Runs a comparison or a search on a pool of threads, and delivers what it found, even after Ctrl-C. */
export async function runSurvey(
  program: string,
  flags: SurveyFlags & { readonly machine?: readonly string[] },
  io: Io,
  survey: (workload: Workload, options: SweepOptions, runner: Runner) => Promise<SweepResult>,
): Promise<void> {
  const { worstCase, engine, maxCycles, shard, workers } = flags;
  const workload = workloadFrom(program, flags, io);
  checkResultFiles(flags, [...filesOf(workload), ...(flags.machine ?? [])]);
  const version = packageVersion();

  let interrupted = false;
  const runner = async <Given extends Task>(tasks: readonly Given[]): Promise<Outcome<Given>[]> => {
    if (interrupted || tasks.length === 0) return [];
    const progress = new Progress(io);
    const what = "search" in tasks[0] ? "sets searched" : "machines run";
    let finished = 0;
    // A task can be long, so the bar is drawn by the clock and not only when one ends.
    const ticker = setInterval(
      () => progress.update(finished / tasks.length, () => `${finished} of ${tasks.length} ${what}`),
      200,
    );
    try {
      const onResult = (): number => finished++;
      const outcome = await mapOnPool<Given, Outcome<Given>>("survey", tasks, {
        workers,
        shared: workload.spec,
        onResult,
      });
      interrupted = outcome.interrupted;
      return outcome.outputs.filter((output) => output !== undefined);
    } finally {
      clearInterval(ticker);
      progress.stop();
    }
  };
  const result = await survey(workload, { title: program, version, worstCase, engine, maxCycles, shard }, runner);
  noteInputs(workload, io);
  await deliver(result, flags, io);
  if (interrupted) io.note("interrupted; the results cover what was finished");
  io.exitCode = interrupted ? exitCodes.interrupted : exitCodeOfResult(result);
}
