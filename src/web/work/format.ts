import * as z from "zod";
import { InputError } from "../../support/errors.ts";
import { clockTarget, storedTechnology } from "../../tech/schema.ts";
import { searchSettings } from "./search.ts";

/** What the browser saves and a link carries. Fields are only ever added, each with a default. */

// Zod would otherwise try `eval`, which the page's content security policy forbids.
z.config({ jitless: true });

const workVersion = 1;

export const mostRivals = 32;

const machine = z.object({
  moduli: z.string().optional(),
  units: z.array(z.string()).readonly().optional(),
  encodings: z.array(z.string()).readonly().optional(),
  clock: clockTarget.optional(),
  timing: z.enum(["unit", "fanout"]).optional(),
  forwarding: z.boolean().optional(),
  lanes: z.number().optional(),
  trim: z.boolean().optional(),
  tech: z.string().optional(),
  /** What was read from a Liberty file. It is small, so a link can carry it. */
  technology: storedTechnology.optional(),
});

const file = z.object({
  name: z.string().min(1),
  text: z.string(),
  /** Line numbers, from 1. */
  breakpoints: z.array(z.int().min(1)).default([]),
});

/** How files are read. An input's own choices come before those of the options. */
const readChoices = {
  track: z.number().optional(),
  column: z.string().optional(),
  row: z.number().optional(),
  format: z.string().optional(),
};

const input = z.object({
  name: z.string(),
  /** A list written out, or else the name of a dropped file. */
  text: z.string(),
  /** The key under which the browser keeps the dropped file's bytes. */
  stored: z.string().optional(),
  fractionBits: z.number().optional(),
  /** It is what the output of this name should be, and no input. */
  isReference: z.boolean().optional(),
  ...readChoices,
});

const options = z.object({
  engine: z.enum(["gate", "word"]).optional(),
  overflow: z.enum(["fault", "wrap"]).optional(),
  maxCycles: z.number().min(1).optional(),
  ...readChoices,
});

/** The settings that only a comparison or a search has. */
const sweep = z.object({
  worstCase: z.boolean().optional(),
  fixed: z.array(z.string()).optional(),
  /** The parameter that a comparison steps, and its values as they were typed. */
  stepped: z.string().optional(),
  values: z.string().optional(),
});

const work = z.object({
  version: z.literal(workVersion),
  name: z.string(),
  /** The folder of the lab that this work answers. */
  lab: z.string().optional(),
  /** Or else an assignment that the user opened: the text of its spec, and the file that it asks for. */
  assignment: z.object({ spec: z.string(), submission: z.string() }).optional(),
  /** The program, then any files that it includes and any Verilog units. */
  files: z.array(file).min(1),
  machine: machine.default({}),
  inputs: z.array(input).default([]),
  parameters: z.array(z.object({ name: z.string(), text: z.string() })).default([]),
  options: options.default({}),
  sweep: sweep.optional(),
  /** Machines that have been kept for comparison. */
  rivals: z.array(machine).max(mostRivals).default([]),
  search: searchSettings.optional(),
});

export type Work = z.output<typeof work>;
export type WorkFile = z.output<typeof file>;
export type WorkInput = z.output<typeof input>;
export type WorkMachine = z.output<typeof machine>;

/** The editor has one kind of line end, and line numbers must agree with it. */
export function fileOf(name: string, text: string, breakpoints: number[] = []): WorkFile {
  return { name, text: text.replace(/\r\n?/g, "\n"), breakpoints };
}

export function workOf(parts: Omit<z.input<typeof work>, "version">): Work {
  const parsed = work.parse({ version: workVersion, ...parts });
  return { ...parsed, files: parsed.files.map(({ name, text, breakpoints }) => fileOf(name, text, breakpoints)) };
}

/** `what` names the source in messages. */
export function readWork(json: string, what: string): Work {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch (error) {
    throw new InputError(`${what} is damaged: it is not JSON`, (error as SyntaxError).message);
  }
  const { version = 0 } = z.object({ version: z.number() }).safeParse(data).data ?? {};
  if (version > workVersion) {
    throw new InputError(
      `${what} is of version ${version}, and this workbench reads versions up to ${workVersion}`,
      "open it in a newer rns-dsp",
    );
  }
  const parsed = work.safeParse(data);
  if (parsed.success) return workOf(parsed.data);
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${what} is damaged at ${path.join(".") || "its top"}: ${message}`);
}

export function isVerilog({ name }: Pick<WorkFile, "name">): boolean {
  return /\.s?v$/i.test(name);
}
