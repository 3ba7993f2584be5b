import { RnsError } from "../../support/errors.ts";

/** One run of Yosys. It sees these files and its own cell libraries, in memory, and nothing of the host's. */
export interface YosysJob {
  /** Never holds a user's text. What a user wrote goes in `files`, under a name that the script fixes. */
  readonly script: readonly string[];
  readonly files: Readonly<Record<string, string>>;
}

export interface YosysOutcome {
  readonly log: string;
  /** The text files that the script wrote. */
  readonly files: Readonly<Record<string, string | undefined>>;
  /** Why Yosys gave up, if it did. */
  readonly error: string | undefined;
}

/** A way of running Yosys: in this thread, or in one that can be stopped. */
export type Yosys = (job: YosysJob) => Promise<YosysOutcome>;

/** Runs Yosys in this thread. It is 30 MB of WebAssembly, so it is loaded on first use. */
export async function runYosys({ script, files }: YosysJob): Promise<YosysOutcome> {
  const yosys = await import("@yowasp/yosys").catch((error: Error) => {
    throw new RnsError("Yosys, which reads Verilog, could not be loaded", error.message);
  });
  const decoder = new TextDecoder();
  let log = "";
  const record = (bytes: Uint8Array | null): void => {
    if (bytes !== null) log += decoder.decode(bytes, { stream: true });
  };
  try {
    const tree = await yosys.runYosys(
      ["-Q", "-T", "-p", script.join("; ")],
      { ...files },
      { stdout: record, stderr: record },
    );
    const written = Object.entries(tree ?? {}).flatMap(([name, contents]) => {
      if (name in files) return [];
      if (contents instanceof Uint8Array) return [[name, decoder.decode(contents)]];
      return typeof contents === "string" ? [[name, contents]] : [];
    });
    return { log, files: Object.fromEntries(written), error: undefined };
  } catch (error) {
    const reported = log.split("\n").findLast((line) => line.includes("ERROR: "));
    return { log, files: {}, error: reported?.replace("ERROR: ", "") ?? `Yosys stopped: ${(error as Error).message}` };
  }
}
