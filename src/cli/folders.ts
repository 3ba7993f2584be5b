import { mkdirSync } from "node:fs";
import { InputError } from "../support/errors.ts";

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isBlocked = code === "EEXIST" || code === "ENOTDIR";
    throw new InputError(`cannot make the folder ${path}: ${isBlocked ? "a file is in the way" : message}`);
  }
}
