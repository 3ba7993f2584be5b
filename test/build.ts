import { bundle } from "../tools/bundle.ts";
import { buildWorkbench } from "../tools/web.ts";

/** Workers, spawned commands and the workbench run from `dist`, so tests must not meet a stale one. */
export async function setup() {
  await Promise.all([bundle(), buildWorkbench()]);
}
