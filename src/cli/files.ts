import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import writeFileAtomic from "write-file-atomic";
import { MAX_FILE_BYTES } from "../signal/limits.ts";
import { InputError, LimitError } from "../support/errors.ts";
import { decodeText } from "../support/text.ts";
import { closest, grouped } from "../support/words.ts";

const reasons: Readonly<Record<string, string | undefined>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

function failure(action: string, path: string, error: unknown, help?: string): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action} ${path}: ${reasons[code ?? ""] ?? message}`, help);
}

/** A file in the same folder whose name is nearly the one asked for. */
function nearMiss(path: string): string | undefined {
  try {
    const near = existsSync(path) ? undefined : closest(basename(path), readdirSync(dirname(path)));
    return near && `did you mean ${join(dirname(path), near)}?`;
  } catch {
    return undefined;
  }
}

/** Standard input may be a pipe that does not block, whose writer has not caught up yet. */
function readWaiting(descriptor: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** A pipe or a device has no size to check beforehand, so it is read only as far as the limit. */
function readUpTo(descriptor: number, limit: number): Uint8Array | undefined {
  const stats = fstatSync(descriptor);
  if (stats.isFile()) return stats.size > limit ? undefined : readFileSync(descriptor);
  const pieces: Buffer[] = [];
  const piece = Buffer.alloc(2 ** 20);
  for (let size = 0; size <= limit; ) {
    const count = readWaiting(descriptor, piece);
    if (count === 0) return Buffer.concat(pieces);
    pieces.push(Buffer.from(piece.subarray(0, count)));
    size += count;
  }
  return undefined;
}

function readWithin(name: string, limit: number, open: () => number): Uint8Array {
  let bytes: Uint8Array | undefined;
  let descriptor = 0;
  try {
    descriptor = open();
    bytes = readUpTo(descriptor, limit);
  } catch (error) {
    throw failure("read", name, error, nearMiss(name));
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
  if (bytes === undefined) throw new LimitError(`${name} is over the limit of ${grouped(limit)} bytes`);
  return bytes;
}

export function readBytes(path: string, limit = MAX_FILE_BYTES): Uint8Array {
  return readWithin(path, limit, () => openSync(path, "r"));
}

export function readStandardInput(): Uint8Array {
  return readWithin("standard input", MAX_FILE_BYTES, () => 0);
}

/** For sources and settings, which are never near this size. */
export function readText(path: string): string {
  return decodeText(readBytes(path, 2 ** 26), path);
}

/** Finds out before a long run that its result could not be saved. */
export function checkCanWrite(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw Object.assign(new Error(), { code: "EISDIR" });
    accessSync(existing ? path : dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw failure("write", path, error);
  }
}

/** A file is replaced only by a complete new one. A device or a pipe is written to directly. */
export function writeWhole(path: string, contents: Uint8Array | string): void {
  checkCanWrite(path);
  const data =
    typeof contents === "string" ? contents : Buffer.from(contents.buffer, contents.byteOffset, contents.length);
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, data);
    else writeFileAtomic.sync(path, data);
  } catch (error) {
    throw failure("write", path, error);
  }
}

/** A path inside the installed package, whether this code runs from its source or from a build. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readText(packagePath("package.json"))) as { version: string }).version;
}
