import type { Command } from "commander";
import { indices } from "../../math/integers.ts";
import { verificationReport } from "../../report/units.ts";
import { instancesAt, type SizeVerdict } from "../../study/unit-verification.ts";
import { defaultEffort } from "../../study/verify.ts";
import { InputError } from "../../support/errors.ts";
import { catalogue } from "../../units/catalogue.ts";
import { parseUnitChoice } from "../../units/options.ts";
import { describeSizes } from "../../units/placement.ts";
import { wholeNumber } from "../arguments.ts";
import { exitCodes } from "../exit-codes.ts";
import type { Io } from "../io.ts";
import { mapOnPool, workersOption } from "../pool.ts";
import { Progress } from "../progress.ts";
import { sizeArgument } from "../shape-options.ts";
import type { VerifyTask } from "../workers/verify.ts";

interface VerifyFlags {
  readonly n?: number;
  readonly samples: number;
  readonly seed: number;
  readonly workers?: number;
  readonly json?: boolean;
}

const largestSize = 32;

export function defineVerify(units: Command, io: Io): void {
  units
    .command("verify")
    .description("check units against integer arithmetic, with every option")
    .argument("[id]", "one unit, or ID:OPTION=VALUE,... (default: all)")
    .option("--n <n>", `one size (default: all up to ${largestSize})`, sizeArgument)
    .option(
      "--samples <count>",
      "random inputs for a circuit too large to try whole",
      wholeNumber(0, 1e9),
      defaultEffort.samples,
    )
    .option("--seed <number>", "the seed of those", wholeNumber(0, 2 ** 32 - 1), defaultEffort.seed)
    .addOption(workersOption())
    .option("--json", "print the results as JSON")
    .action((id: string | undefined, flags: VerifyFlags) => verifyUnits(id, flags, io));
}

async function verifyUnits(id: string | undefined, flags: VerifyFlags, io: Io): Promise<void> {
  const effort = { ...defaultEffort, samples: flags.samples, seed: flags.seed };
  const sizes = flags.n === undefined ? indices(largestSize).map((index) => index + 1) : [flags.n];
  const tasks = (id === undefined ? catalogue.map((unit) => unit.id) : [id]).flatMap((choice) =>
    sizes.filter((n) => instancesAt(choice, n).length > 0).map((n): VerifyTask => ({ choice, n, effort })),
  );
  if (tasks.length === 0 && id !== undefined) {
    throw new InputError(
      `${id} does not exist at n = ${flags.n}`,
      `it needs ${describeSizes(parseUnitChoice(id).unit)}`,
    );
  }

  const progress = new Progress(io);
  let finished = 0;
  const { outputs, interrupted } = await mapOnPool<VerifyTask, SizeVerdict>("verify", tasks, {
    workers: flags.workers,
    onResult: (verdict) => progress.update(++finished / tasks.length, () => verdict.id),
  });
  progress.stop();

  const verdicts = outputs.filter((verdict) => verdict !== undefined);
  const failed = verdicts.some(({ failures }) => failures.length > 0);
  const status = failed ? "failed" : interrupted ? "interrupted" : "ok";
  if (flags.json) io.json({ schema: 1, status, results: verdicts });
  else io.out.write(verificationReport(verdicts, io.style));
  if (interrupted) io.note("interrupted; the report covers what was finished");
  io.exitCode = status === "ok" ? exitCodes.success : exitCodes[status];
}
