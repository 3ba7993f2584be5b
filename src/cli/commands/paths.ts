import type { Command } from "commander";
import { pathsReport } from "../../report/machine.ts";
import { describeMachine } from "../../study/results.ts";
import type { Io } from "../io.ts";
import { type MachineFlags, machineFrom, withMachineOptions } from "../machine-options.ts";

interface PathsFlags extends MachineFlags {
  readonly gates?: boolean;
  readonly json?: boolean;
}

export function definePaths(parent: Command, io: Io): void {
  withMachineOptions(parent.command("paths").description("show a machine's units and each channel's critical path"))
    .option("--gates", "list the critical paths gate by gate")
    .option("--json", "print the results as JSON")
    .action(async (flags: PathsFlags) => {
      const result = describeMachine(await machineFrom(flags));
      if (flags.json) io.json(result);
      else io.out.write(pathsReport(result, flags.gates ?? false, io.style));
    });
}
