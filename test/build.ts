import { bundle } from "../tools/bundle.ts";

/** Workers and spawned commands run from `dist`, so tests must not meet a stale one. */
export const setup = bundle;
