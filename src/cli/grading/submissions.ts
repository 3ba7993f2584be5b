import { isAbsolute, posix } from "node:path";
import type { Submission } from "../../grading/assignment.ts";
import { type Choice, chooseAmong, chooseLoose, type ReadableFile } from "../../grading/class/choice.ts";
import { isNamed, likenessOf } from "../../grading/class/file-names.ts";
import type { HandedFile, HandIn } from "../../grading/class/hand-in.ts";
import type { LabIdentity } from "../../grading/class/other-labs.ts";
import { tamed } from "../../grading/verdicts.ts";
import type { SourceFile } from "../../program/program.ts";
import { InputError } from "../../support/errors.ts";
import { memoised } from "../../support/memo.ts";
import { decodeText } from "../../support/text.ts";
import { quoted } from "../../support/words.ts";
import { type StudentFile, submittedExecutable, type Wanted } from "../c/submission.ts";
import { isCompiledKind } from "../programs.ts";
import { readStored, type Stored } from "./stored.ts";
import { unpacked } from "./unpacking.ts";

export const mostSubmissionBytes = 2 ** 20;

const mostFlags = 8;

/** A hand-in with its file chosen. If none was, there is no submission. */
export interface Opened {
  readonly choice: Choice;
  /** A program in C is compiled at the first call, which is a case's. @throws RnsError if it cannot be */
  readonly submission?: () => Submission;
}

function bytesOf({ stored, path }: HandedFile<Stored>): Uint8Array {
  return readStored(stored, path, mostSubmissionBytes);
}

function textOf(file: HandedFile<Stored>): string {
  return decodeText(bytesOf(file), file.path);
}

/** C is compiled with the student's other files beside it, and only once for all the cases. */
function executable(main: HandedFile<Stored>, files: readonly HandedFile<Stored>[], wanted: Wanted): () => Submission {
  const readable = (file: HandedFile<Stored>): StudentFile => ({ path: file.path, read: () => bytesOf(file) });
  const depthOf = ({ path }: HandedFile<Stored>): number => path.split("/").length;
  const others = [...files].sort((a, b) => depthOf(a) - depthOf(b)).map(readable);
  let outcome: { submission: Submission } | { error: unknown } | undefined;
  return () => {
    try {
      outcome ??= { submission: { source: submittedExecutable(readable(main), others, wanted) } };
    } catch (error) {
      outcome = { error };
    }
    if ("error" in outcome) throw outcome.error;
    return outcome.submission;
  };
}

/** Only the student's own files are ever looked at, so a refusal cannot tell what else exists. */
function included(files: readonly HandedFile<Stored>[], path: string, from: string): SourceFile {
  const written = path.replaceAll("\\", "/");
  const name = isAbsolute(written) ? written : posix.join(posix.dirname(from), written);
  if (name.split("/")[0] === ".." || isAbsolute(name) || /[:\0]/.test(name))
    throw new InputError(`${quoted(name)} is outside the submission's folder`);
  // Canvas renames a file that is handed in again, and Windows does not mind the case of a name.
  const { dir, base } = posix.parse(name);
  const [file] = files
    .filter(
      (each) =>
        posix.parse(each.path).dir === dir && (each.upload > 0 ? isNamed : isSameName)(posix.basename(each.path), base),
    )
    .sort((a, b) => b.upload - a.upload || Number(b.path === name) - Number(a.path === name));
  if (file !== undefined) return { name: file.path, text: textOf(file) };
  if (files.some((each) => each.stored.kind === "link" && name.startsWith(`${each.path}/`)))
    throw new InputError(`${quoted(name)} leads through a link, and links are not followed`);
  const isFolder = files.some((each) => each.path.startsWith(`${name}/`));
  throw new InputError(isFolder ? `${quoted(name)} is not a plain file` : `there is no file ${quoted(name)}`);
}

function isSameName(a: string, b: string): boolean {
  return likenessOf(a, b) === "same";
}

function includeNothing(): never {
  throw new InputError("a single file cannot include another", "hand in a folder with both");
}

export async function openHandIn(handIn: HandIn<Stored>, lab: LabIdentity, wanted: Wanted): Promise<Opened> {
  const { files, flags: unopened } = await unpacked(handIn.files);
  const texts = new Map<HandedFile<Stored>, string>();
  const readable = files.map(
    (file): ReadableFile => ({ ...file, stored: () => memoised(texts, file, () => textOf(file)) }),
  );
  const { chosen, flags, doubts } = handIn.isLoose ? chooseLoose(readable[0], lab) : chooseAmong(readable, lab);
  const choiceOf = (file: string | undefined, ...more: readonly string[]): Choice => ({
    file,
    flags: [...new Set([...more, ...unopened, ...flags, ...(handIn.flags ?? [])])].slice(0, mostFlags).map(tamed),
    doubts: doubts.map(tamed),
  });
  if (chosen === undefined) return { choice: choiceOf(undefined) };
  if (isCompiledKind(wanted.submission)) {
    const submission = executable(files[readable.indexOf(chosen)], files, wanted);
    return { choice: choiceOf(chosen.label), submission };
  }
  try {
    const source = { name: chosen.path, text: chosen.stored() };
    const include = handIn.isLoose ? includeNothing : (path: string, from: string) => included(files, path, from);
    return { choice: choiceOf(chosen.label), submission: () => ({ source, include }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { choice: choiceOf(undefined, error.message) };
  }
}
