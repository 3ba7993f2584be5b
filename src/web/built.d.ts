/** Constants that the build fills in. */

declare const SHELF: import("./work/shelf.ts").Shelf;

/** Relative to the page. */
declare const WORKER_PATH: string;
