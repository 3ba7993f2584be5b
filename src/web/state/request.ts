import { computed } from "@preact/signals";
import { delMany, get, keys, set } from "idb-keyval";
import type { Request } from "../worker/loader.ts";
import { inInputs } from "./database.ts";
import { allEarlierWork } from "./earlier.ts";
import { tell } from "./notices.ts";
import { newId, saved, work } from "./work.ts";

/** The work as the workers take it, with the bytes of its dropped files. */

const blobs = new Map<string, Blob>();

/** Copies a file, which may change on disk afterwards, and returns the key that it is kept under. */
export async function keepFile(file: File): Promise<string> {
  const key = newId();
  const blob = new Blob([await file.arrayBuffer()]);
  blobs.set(key, blob);
  const isKept = await inInputs((store) => set(key, blob, store).then(() => true));
  if (!isKept) tell(`The browser has no room to keep ${file.name}, so drop it in again after a reload.`);
  return key;
}

/** Nothing is dropped while some saved work cannot be read, since that may need any of them. */
export async function dropUnusedFiles(): Promise<void> {
  const stored = (await inInputs((store) => keys<string>(store))) ?? [];
  const all = [...(await allEarlierWork()), ...saved.peek().values()];
  if (all.includes(undefined)) return;
  const used = new Set(all.flatMap((each) => each?.inputs.map((input) => input.stored)));
  await inInputs((store) =>
    delMany(
      stored.filter((key) => !used.has(key) && !blobs.has(key)),
      store,
    ),
  );
}

const sources = computed(() => work.value.files.map(({ name, text }) => ({ name, text })));

/** Changes when the text of any file does. */
export const sourceKey = computed(() => JSON.stringify(sources.value));

/** Changes when any result would. */
export const requestKey = computed(() => {
  const { machine, inputs, parameters, options } = work.value;
  return sourceKey.value + JSON.stringify([machine, inputs, parameters, options]);
});

/** Changes when a comparison would. */
export const sweepKey = computed(() => requestKey.value + (JSON.stringify(work.value.sweep) ?? ""));

export async function currentRequest(): Promise<Request> {
  const { machine, inputs, parameters, options } = work.peek();
  const files = sources.peek();
  const blobOf = async (key: string | undefined): Promise<Blob | undefined> =>
    key === undefined ? undefined : (blobs.get(key) ?? inInputs((store) => get<Blob>(key, store)));
  const filled = await Promise.all(inputs.map(async (input) => ({ ...input, blob: await blobOf(input.stored) })));
  return { files, machine, inputs: filled, parameters, options };
}
