import { listed } from "../../support/words.ts";
import type { WorkMachine } from "../work/format.ts";
import type { Socket } from "../worker/choices.ts";
import { tell, valueOr } from "./notices.ts";
import { desk } from "./thread.ts";
import { edit, opened, work } from "./work.ts";

/** Edits to the machine. Those that need the catalogue are worked out by the worker, one after another. */

let queue = Promise.resolve();

function change(make: (machine: WorkMachine) => Promise<WorkMachine | undefined> | WorkMachine): void {
  const { serial } = opened.peek();
  queue = queue.then(async () => {
    const machine = await make(work.peek().machine);
    if (machine !== undefined && serial === opened.peek().serial) edit(() => ({ machine }));
  });
}

export function hasChoices({ units = [], encodings = [] }: WorkMachine): boolean {
  return units.length + encodings.length > 0;
}

export function setMachine(settings: Partial<WorkMachine>): void {
  change((machine) => ({ ...machine, ...settings }));
}

export function replaceMachine(machine: WorkMachine): void {
  change(() => machine);
}

export function setModuli(moduli: string): void {
  change(async (before) => {
    if (!hasChoices(before)) return { ...before, moduli };
    const { machine, dropped = [] } = valueOr(await desk.ask("withModuli", before, moduli)) ?? {};
    if (dropped.length > 0) tell(`${moduli} has no place for ${listed(dropped)}, so the default is used.`);
    return machine;
  });
}

export function setUnit({ op, channel }: Socket, choice: string): void {
  change(async (machine) => valueOr(await desk.ask("withUnit", machine, { op, channel }, choice)));
}

export function setEncoding(channel: number, name: string): void {
  change(async (machine) => valueOr(await desk.ask("withEncoding", machine, channel, name)));
}
