import { checkLimit, MAX_FILE_BYTES } from "../../signal/limits.ts";
import { extensionOf } from "../../signal/magic.ts";
import { InputError } from "../../support/errors.ts";
import { decodeText } from "../../support/text.ts";
import { fileOf, isVerilog, type WorkInput, workOf } from "../work/format.ts";
import type { Samples } from "../worker/run.ts";
import { analysis } from "./analysis.ts";
import { replaceMachine, setMachine } from "./machine.ts";
import { complain, tell, valueOr } from "./notices.ts";
import { keepFile } from "./request.ts";
import { desk } from "./thread.ts";
import { shownFile, tab } from "./view.ts";
import { edit, openAsNew, work } from "./work.ts";

/** Files coming into the page, and going out of it. */

/** Sources are saved where a browser allows about five megabytes in all. */
const mostSourceBytes = 2 ** 21;

async function textOf(file: File): Promise<string> {
  checkLimit(file.name, file.size, mostSourceBytes, "bytes", "use the command line for a source this large");
  return decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
}

/** With nothing given, the input goes back to its example. */
export function setInput(name: string, given?: Omit<WorkInput, "name">): void {
  edit(({ inputs }) => ({
    inputs: [...inputs.filter((input) => input.name !== name), ...(given ? [{ name, ...given }] : [])],
  }));
}

export async function dropInput(name: string, file: File): Promise<void> {
  checkLimit(file.name, file.size, MAX_FILE_BYTES, "bytes");
  setInput(name, { text: file.name, stored: await keepFile(file) });
}

/** A file for the program to include, or a Verilog unit, which is then used wherever it fits. */
export async function addFile(file: File): Promise<void> {
  const { name } = file;
  const added = fileOf(name, await textOf(file));
  const { files, machine } = work.peek();
  const isKnown = files.some((other) => other.name === name);
  if (isKnown && !confirm(`Replace the text of ${name} with this file's?`)) return;
  edit(({ files }) => ({
    files: isKnown ? files.map((other) => (other.name === name ? added : other)) : [...files, added],
  }));
  if (isVerilog(added) && !isKnown) setMachine({ units: [...(machine.units ?? []), name] });
  shownFile.value = name;
}

export function removeFile(name: string): void {
  if (!confirm(`Remove ${name} from this work?`)) return;
  const { units } = work.peek().machine;
  edit(({ files }) => ({ files: files.filter((file) => file.name !== name) }));
  if (units?.includes(name)) setMachine({ units: units.filter((choice) => choice !== name) });
}

/** Its name says what a file is for. Data goes to the first input; in a lab, a program replaces the starter. */
export async function openFile(file: File): Promise<void> {
  const { name } = file;
  const extension = extensionOf(name);
  const { machine, lab, files } = work.peek();
  if (isVerilog(file) || extension === "inc" || (lab && files.some((other) => other.name === name))) {
    await addFile(file);
  } else if (extension === "s" || extension === "asm") {
    openAsNew(
      workOf({ name, files: [{ name, text: await textOf(file) }], machine: lab ? {} : { moduli: machine.moduli } }),
    );
  } else if (extension === "yaml" || extension === "yml") {
    const read = valueOr(await desk.ask("readMachine", name, await textOf(file)));
    if (read !== undefined) replaceMachine(read);
  } else {
    const [first, ...others] = analysis.peek().declared?.inputs ?? [];
    if (first === undefined)
      throw new InputError(
        `the program has no input to take ${name}`,
        "declare one with .input, or open a kernel such as fir",
      );
    await dropInput(first.name, file);
    if (others.length > 0) tell(`${name} is now the input ${first.name}. To fill another, drop a file on that input.`);
    tab.value = "Run";
  }
}

/** Gives each file to `take` in turn, and shows whatever goes wrong. */
export async function takeFiles(
  files: FileList | null | undefined,
  take: (file: File) => Promise<void>,
): Promise<void> {
  for (const file of [...(files ?? [])]) {
    await take(file).catch((error) =>
      complain(error instanceof DOMException ? new InputError(`cannot read ${file.name}`, "is it a folder?") : error),
    );
  }
}

export function pickFile(take: (file: File) => Promise<void>): void {
  const picker = Object.assign(document.createElement("input"), { type: "file" });
  picker.addEventListener("change", () => takeFiles(picker.files, take));
  picker.click();
}

export function download(name: string, contents: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([contents as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function downloadSignal(name: string, samples: Samples): Promise<void> {
  const written = valueOr(await desk.ask("encode", name, samples));
  if (written === undefined) return;
  download(name, written.bytes);
  for (const note of written.notes) tell(note);
}

export async function downloadMachine(): Promise<void> {
  const text = valueOr(await desk.ask("writeMachine", work.peek().machine));
  if (text !== undefined) download("machine.yaml", text);
}
