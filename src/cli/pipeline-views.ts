import { closeSync, openSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { diagramReport, profileReport } from "../report/diagram.ts";
import { paragraphs, reportWidth } from "../report/terminal.ts";
import { type Diagram, DiagramBuilder, Sites } from "../sim/inspect/diagram.ts";
import { costByLine, type LineCost } from "../sim/inspect/profile.ts";
import { Recorder } from "../sim/inspect/recorder.ts";
import { traceEntry, traceHeader } from "../sim/inspect/trace.ts";
import { Simulation, type SimulationOptions } from "../sim/simulation.ts";
import type { Job } from "../study/workload.ts";
import { InputError } from "../support/errors.ts";
import type { CycleSpan } from "./arguments.ts";
import { checkDestination, type Paths } from "./destinations.ts";
import type { Io, Stream } from "./io.ts";

export interface ViewFlags extends SimulationOptions {
  readonly pipeline?: boolean;
  readonly profile?: boolean;
  readonly trace?: string | true;
  readonly cycles?: CycleSpan;
  readonly vcd?: string;
  readonly json?: boolean;
}

export function withViewOptions(command: Command): Command {
  return command
    .optionsGroup("Pipeline:")
    .option("--pipeline", "draw instructions against cycles, with each stall and flush")
    .option("--profile", "show cycles and stalls by source line")
    .option("--trace [file]", "write a line of JSON for each instruction (default: to standard output)")
    .optionsGroup("Options:");
}

export function tracesToOutput({ trace }: ViewFlags): boolean {
  return trace === true || trace === "-";
}

/** Refuses, before the run, a trace that could not be written. `piped` says that a buffer goes to standard output. */
export function checkViews(flags: ViewFlags, piped: boolean, inUse: Paths): void {
  const { trace, json } = flags;
  if (flags.cycles && !flags.pipeline && (trace ?? flags.vcd) === undefined)
    throw new InputError("--cycles needs --pipeline, --trace or --vcd", "to stop a run early, use --max-cycles");
  if (tracesToOutput(flags) && (piped || json)) {
    const other = json ? "--json" : "--out NAME=-";
    throw new InputError(`--trace and ${other} both need standard output`, "give --trace a file");
  }
  if (typeof trace !== "string" || trace === "-") return;
  if (/\.(s|wav|ya?ml|v)$/i.test(trace)) throw new InputError(`--trace would overwrite ${trace}`, "name a .jsonl file");
  checkDestination("--trace", trace, inUse);
}

export interface Views {
  readonly pipeline?: Diagram;
  readonly profile?: readonly LineCost[];
}

/** Writes the trace, and works out the other views that were asked for. */
export function takeViews(job: Job, flags: ViewFlags, io: Io): Views {
  const profile = flags.profile ? costByLine(job.program, job.profile) : undefined;
  if (!flags.pipeline && flags.trace === undefined) return { profile };
  if (job.tracks.length > 1) io.note("the diagram and the trace follow the first track; --track picks another");
  if (flags.trace === undefined || tracesToOutput(flags))
    return { pipeline: replay(job, flags, flags.trace === undefined ? undefined : io.out), profile };
  const descriptor = openSync(String(flags.trace), "w");
  const write = (text: string | Uint8Array): void => {
    try {
      writeFileSync(descriptor, text);
    } catch (error) {
      throw new InputError(`cannot write ${flags.trace}: ${(error as Error).message}`);
    }
  };
  try {
    return { pipeline: replay(job, flags, { write }), profile };
  } finally {
    closeSync(descriptor);
  }
}

const linesPerWrite = 512;

/** Runs the first track again, an instruction at a time, as far as the views need. */
function replay({ program, machine, tracks }: Job, flags: ViewFlags, trace: Stream | undefined): Diagram | undefined {
  const span = { from: flags.cycles?.from ?? 1, to: flags.cycles?.to ?? Number.POSITIVE_INFINITY };
  const recorder = new Recorder(new Simulation(program, machine, { engine: "word", overflow: flags.overflow }));
  const sites = new Sites(program);
  const diagram = flags.pipeline ? new DiagramBuilder(sites, span) : undefined;
  const lines = [`${JSON.stringify(traceHeader(machine))}\n`];
  for (let left = tracks[0].instructions; left > 0 && (trace || !diagram?.isFull); left--) {
    const passage = recorder.next();
    if (passage === undefined || passage.fetch > span.to) break;
    diagram?.add(passage);
    if (trace && passage.execute >= span.from && passage.execute <= span.to)
      lines.push(`${JSON.stringify(traceEntry(passage, sites))}\n`);
    if (lines.length === linesPerWrite) trace?.write(lines.splice(0).join(""));
  }
  trace?.write(lines.join(""));
  return diagram?.finish();
}

/** The terminal's width, where that is more than a report's. */
export function widthOf(stream: Stream): number {
  return Math.max(reportWidth, (stream as NodeJS.WriteStream).columns ?? 0);
}

/** Empty if no view was asked for. */
export function viewsText({ pipeline, profile }: Views, job: Job, mainFile: string, io: Io): string {
  const parts = [
    pipeline && diagramReport(pipeline, mainFile, io.style, widthOf(io.out)),
    profile && profileReport(profile, job.cycles, mainFile, io.style),
  ];
  return pipeline || profile ? `${paragraphs(...parts)}\n` : "";
}
