import { indices } from "../math/integers.ts";
import { InputError } from "../support/errors.ts";
import { printable } from "../support/words.ts";
import { concludeComparison } from "./compare.ts";
import { concludeExploration } from "./conclusion.ts";
import { type SweepResult, savedSweep } from "./sweep/format.ts";
import { isMeasured } from "./sweep/rows.ts";
import { shardOf } from "./tasks.ts";

export interface SavedSweep {
  readonly name: string;
  readonly result: SweepResult;
}

const origin = "rns merge reads what rns compare and rns explore print with --json";

export function readSweep(name: string, text: string): SavedSweep {
  let contents: unknown;
  try {
    contents = JSON.parse(text);
  } catch {
    throw new InputError(`${name} is ${text.trim() === "" ? "empty" : "not JSON, or is cut short"}`, origin);
  }
  const { schema } = Object(contents) as { schema?: unknown };
  if (typeof schema === "number" && schema > 1)
    throw new InputError(`${name} has schema ${schema}, and this release reads 1`, "a newer rns-dsp may read the file");
  const outcome = savedSweep.safeParse(contents);
  if (!outcome.success) {
    const [{ path, message }] = outcome.error.issues;
    throw new InputError(`${name}: ${printable([path.join("."), message].filter(Boolean).join(": "))}`, origin);
  }
  const stray = piecesOf(outcome.data).find(({ index }) => index >= outcome.data.sweep.size);
  if (stray !== undefined)
    throw new InputError(`${name}: index ${stray.index} is beyond the size of the sweep`, origin);
  return { name, result: outcome.data };
}

function piecesOf(result: SweepResult): readonly { index: number }[] {
  return result.kind === "compare" ? result.rows : result.sets;
}

function onceEach<Item extends { index: number }>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [item.index, item])).values()];
}

/** Joins the shards of one sweep. `missing` names those, such as "2/4", that are absent or were stopped early. */
export function mergeSweeps(files: readonly SavedSweep[]): { result: SweepResult; missing: string[] } {
  const [first] = files;
  const { sweep, kind } = first.result;
  const stranger = files.find(({ result }) => result.sweep.id !== sweep.id || result.kind !== kind);
  if (stranger !== undefined) {
    throw new InputError(
      `${stranger.name} and ${first.name} come from different sweeps`,
      "shards must have the same program, data, options and release of rns-dsp, and differ only in --shard",
    );
  }
  const results = files.map(({ result }) => result);
  const runs = results.flatMap((one) => (one.kind === "compare" ? one.rows : [...one.rows, ...one.others]));
  const sets = results.flatMap((one) => (one.kind === "explore" ? one.sets : []));
  const result =
    kind === "compare"
      ? concludeComparison(sweep, onceEach(runs))
      : concludeExploration(sweep, onceEach(sets), runs.filter(isMeasured));

  const present = new Set(piecesOf(result).map(({ index }) => index));
  const reported = result.kind === "compare" ? [] : [...result.rows, ...result.others];
  const unfinished = [
    ...indices(sweep.size).filter((index) => !present.has(index)),
    ...reported.filter((row) => !isMeasured(row)).map(({ index }) => index),
  ];
  const count = results.find(({ shard }) => shard !== undefined)?.shard?.count ?? 1;
  const shards = [...new Set(unfinished.map((index) => shardOf(index, count)))].sort((a, b) => a - b);
  const notes = [...new Set(results.flatMap((one) => one.notes ?? []))];
  const warnings = [...new Set(results.flatMap((one) => one.warnings ?? []))];
  return { result: { ...result, notes, warnings }, missing: shards.map((shard) => `${shard}/${count}`) };
}
