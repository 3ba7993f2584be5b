import { computed } from "@preact/signals";
import { get, set } from "idb-keyval";
import type { SweepResult } from "../../explore/sweep/format.ts";
import { inSweeps } from "./database.ts";
import { lastSweep, type Result } from "./jobs.ts";
import { sweepKey } from "./request.ts";
import { opened } from "./work.ts";

/** A search can take minutes, so each piece of work keeps its last comparison or search through a reload. */

const keptVersion = 1;

interface Kept {
  readonly version: number;
  readonly result: Result<SweepResult>;
}

/** Work that a link brought has no id until it is edited. One such result is kept, for the same request. */
const unsavedId = "unsaved";

export function keepSweeps(): void {
  computed(() => opened.value.serial).subscribe(async (serial) => {
    const { id } = opened.peek();
    const kept = await inSweeps((store) => get<Kept>(id ?? unsavedId, store));
    const isWanted = opened.peek().serial === serial && lastSweep.peek() === undefined;
    if (isWanted && kept?.version === keptVersion && (id !== undefined || kept.result.key === sweepKey.peek()))
      lastSweep.value = kept.result;
  });
  lastSweep.subscribe((result) => {
    const id = opened.peek().id ?? unsavedId;
    if (result?.value) inSweeps((store) => set(id, { version: keptVersion, result } satisfies Kept, store));
  });
}
