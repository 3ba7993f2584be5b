import { AssemblyError, type Diagnostic } from "../../asm/diagnostics.ts";
import { RnsError } from "../../support/errors.ts";

/** An error as plain data, which keeps its help on the way from a worker. */
export interface Problem {
  readonly message: string;
  readonly help?: string;
  readonly diagnostics?: readonly Diagnostic[];
}

export type Outcome<Value> =
  { readonly value: Value; readonly problem?: undefined } | { readonly value?: undefined; readonly problem: Problem };

export function problemOf(error: unknown): Problem {
  if (error instanceof AssemblyError) return { message: error.message, diagnostics: error.diagnostics };
  if (error instanceof RnsError) return { message: error.message, help: error.help };
  const detail = error instanceof Error ? error.message : String(error);
  return { message: `internal error: ${detail}`, help: "this is a bug in rns-dsp" };
}

export async function attempt<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
