import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import type { ResourceLimits } from "node:worker_threads";
import { Option } from "commander";
import { wholeNumber } from "./arguments.ts";
import { packagePath } from "./files.ts";

export function workersOption(): Option {
  return new Option("--workers <count>", "how many threads to use (default: one for each core)").argParser(
    wholeNumber(1, 1024),
  );
}

export interface PoolOptions<Output> {
  readonly workers?: number;
  /** Sent once to each worker, which reads it as Piscina's `workerData`. */
  readonly shared?: unknown;
  readonly resourceLimits?: ResourceLimits;
  readonly onResult?: (output: Output, index: number) => void;
}

export interface PoolOutcome<Output> {
  /** In the order of the inputs. After Ctrl-C, the unfinished ones are undefined. */
  readonly outputs: (Output | undefined)[];
  readonly interrupted: boolean;
}

/** Puts each input through the default export of `workers/<worker>.ts`, on a pool of threads. */
export async function mapOnPool<Input, Output>(
  worker: string,
  inputs: readonly Input[],
  { workers = availableParallelism(), shared, resourceLimits, onResult }: PoolOptions<Output> = {},
): Promise<PoolOutcome<Output>> {
  const { Piscina } = await import("piscina");
  const threads = Math.max(1, Math.min(workers, inputs.length));
  const pool = new Piscina<Input, Output>({
    filename: pathToFileURL(packagePath("dist", "workers", `${worker}.js`)).href,
    minThreads: threads,
    maxThreads: threads,
    workerData: shared,
    resourceLimits,
  });
  const outputs = new Array<Output | undefined>(inputs.length).fill(undefined);
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
    void pool.destroy();
  };
  process.once("SIGINT", interrupt);
  try {
    await Promise.all(
      inputs.map(async (input, index) => {
        const output = await pool.run(input);
        outputs[index] = output;
        onResult?.(output, index);
      }),
    );
  } catch (error) {
    if (!interrupted) throw error;
  } finally {
    process.off("SIGINT", interrupt);
    if (!interrupted) await pool.destroy();
  }
  return { outputs, interrupted };
}
