import { type Command, Option } from "commander";
import { defaultModuli } from "../../isa/presets.ts";
import { buildMachine, type Machine } from "../machine/machine.ts";
import type { MachineSettings } from "../machine/settings.ts";
import { delayModels, type Timing } from "../netlist/cost.ts";
import { InputError } from "../support/errors.ts";
import { collect, positiveNumber } from "./arguments.ts";
import { readText } from "./files.ts";

export interface HardwareFlags {
  readonly unit?: string[];
  readonly encoding?: string[];
  readonly clock?: number;
  readonly timing?: Timing;
  readonly forwarding?: boolean;
}

export interface MachineFlags extends HardwareFlags {
  readonly moduli?: string;
  readonly machine?: string;
}

export function timingOption(): Option {
  return new Option("--timing <model>", "the delay model (default: unit)").choices(Object.keys(delayModels));
}

export function withHardwareOptions(command: Command): Command {
  return command
    .option(
      "--unit <[MODULUS=]ID>",
      "use a unit wherever it fits, or in one channel; ID:OPTION=VALUE sets options",
      collect,
    )
    .option("--encoding <[MODULUS=]NAME>", "what a channel stores, such as diminished-1", collect)
    .option("--clock <delay>", "pipeline all units to this clock period", positiveNumber)
    .addOption(timingOption())
    .option("--no-forwarding", "pass results only through the registers");
}

export function withMachineOptions(command: Command): Command {
  return withHardwareOptions(
    command
      .optionsGroup("Machine:")
      .option("--moduli <set>", `a family such as three:n=12,k=4, or a list such as 3,5,7 (default: ${defaultModuli})`)
      .option("--machine <file>", "read these settings from a YAML file; flags override it"),
  ).optionsGroup("Options:");
}

/** YAML and its validation are loaded only when a file needs them, which keeps start-up short. */
export async function readMachine(path: string): Promise<MachineSettings> {
  const { readMachineFile } = await import("../machine/machine-file.ts");
  return readMachineFile(path, readText(path));
}

export function overridden(base: MachineSettings, flags: HardwareFlags & { moduli?: string }): MachineSettings {
  const joined = (first: readonly string[] = [], second: readonly string[] = []): string[] | undefined =>
    first.length + second.length === 0 ? undefined : [...first, ...second];
  return {
    moduli: flags.moduli ?? base.moduli,
    units: joined(base.units, flags.unit),
    encodings: joined(base.encodings, flags.encoding),
    clock: flags.clock ?? base.clock,
    timing: flags.timing ?? base.timing,
    forwarding: flags.forwarding === false ? false : base.forwarding,
  };
}

export async function settingsFrom(flags: MachineFlags): Promise<MachineSettings> {
  return overridden(flags.machine === undefined ? {} : await readMachine(flags.machine), flags);
}

export async function machineFrom(flags: MachineFlags): Promise<Machine> {
  const settings = await settingsFrom(flags);
  try {
    return buildMachine(settings);
  } catch (error) {
    if (flags.machine === undefined || !(error instanceof InputError)) throw error;
    throw new InputError(`with ${flags.machine}: ${error.message}`, error.help);
  }
}
