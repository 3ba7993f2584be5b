import { isMap, isNode, LineCounter, parseDocument } from "yaml";
import * as z from "zod";
import { InputError } from "./errors.ts";
import { printable, quoted } from "./words.ts";

/** A file without a version is of version 1. */
export function formatVersion(newest: number): z.ZodOptional<z.ZodInt> {
  const error = `this release reads versions up to ${newest}; a newer rns-dsp may read the file`;
  return z.int().min(1).max(newest, { error }).optional();
}

export interface YamlFile<Value> {
  readonly value: Value;
  /** "file:line" of the value at a path, or of the nearest thing round it that exists. */
  placeOf(path: readonly PropertyKey[]): string;
}

/** Old Mac line ends, and the non-breaking spaces that a handout leaves in indentation and after a key. */
function tidied(text: string): string {
  return text
    .replace(/\r(?!\n)/g, "\n")
    .replace(/^[ \u00a0-]*(?:[\w-]+:[ \u00a0]*)?/gm, (lead) => lead.replaceAll("\u00a0", " "));
}

/** Parses and validates a YAML file. The first mistake is reported with its line. */
export function readYaml<Schema extends z.ZodType>(
  name: string,
  text: string,
  schema: Schema,
): YamlFile<z.output<Schema>> {
  const lineCounter = new LineCounter();
  const document = parseDocument(tidied(text), { lineCounter, prettyErrors: false });
  const placeAt = (offset: number): string => `${name}:${lineCounter.linePos(offset).line}`;
  const placeOf = (path: readonly PropertyKey[]): string => {
    const parent = document.getIn(path.slice(0, -1), true);
    const key = isMap(parent) ? parent.items.find((pair) => String(pair.key) === path.at(-1))?.key : undefined;
    const node = key ?? document.getIn(path, true);
    if (isNode(node) && node.range) return placeAt(node.range[0]);
    return path.length === 0 ? placeAt(0) : placeOf(path.slice(0, -1));
  };

  const [malformed] = document.errors;
  if (malformed !== undefined) throw new InputError(`${placeAt(malformed.pos[0])}: ${printable(malformed.message)}`);
  let contents: unknown;
  try {
    contents = document.toJS();
  } catch (error) {
    throw new InputError(`${name}: ${printable((error as Error).message)}`);
  }
  if (contents === null || contents === undefined) throw new InputError(`${name} is empty`);
  const outcome = schema.safeParse(contents);
  if (outcome.success) return { value: outcome.data, placeOf };

  const { issues } = outcome.error;
  // A newer version explains any other complaint, and a misspelt key explains a missing one.
  const issue =
    issues.find(({ path }) => path[0] === "version") ??
    issues.find(({ code }) => code === "unrecognized_keys") ??
    issues[0];
  if (issue.code === "unrecognized_keys") {
    throw new InputError(`${placeOf([...issue.path, issue.keys[0]])}: there is no setting ${quoted(issue.keys[0])}`);
  }
  const subject = issue.path.findLast((part) => typeof part === "string");
  const reason = issue.message.replace(/^Invalid (input|option): /, "");
  throw new InputError(`${placeOf(issue.path)}: ${subject === undefined ? "" : `${printable(subject)}: `}${reason}`);
}
