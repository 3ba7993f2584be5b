import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { splitPrefix } from "../machine/settings.ts";
import type { Workload } from "../study/workload.ts";
import { InputError } from "../support/errors.ts";
import { verilogChoice } from "../units/options.ts";
import { checkCanWrite } from "./files.ts";

/** Files that a command reads or writes. A flag that was not given leaves a gap. */
export type Paths = readonly (string | undefined)[];

export function filesOf({ spec: { source, inputs } }: Workload): string[] {
  return [source.name, ...[...(inputs?.values() ?? [])].map(({ label }) => label)];
}

/** The machine file and the Verilog files that the flags name. */
export function hardwareFiles({ machine, unit = [] }: { readonly machine?: string; readonly unit?: string[] }): Paths {
  return [machine, ...unit.map((choice) => verilogChoice(choice) && verilogChoice(splitPrefix(choice).rest)?.path)];
}

/** A file is written through its links. One that does not exist yet has none. */
function placeOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** Refuses, before the work, a file that could not be written after it, or that the command also uses otherwise. */
export function checkDestination(flag: string, path: string, inUse: Paths): void {
  if (inUse.some((other) => other !== undefined && placeOf(other) === placeOf(path)))
    throw new InputError(`${flag} ${path} would overwrite a file that this command reads or writes`);
  checkCanWrite(path);
}
