import type { Command } from "commander";
import type { GradeFlags } from "../grading.ts";
import type { Io } from "../io.ts";
import { workersOption } from "../pool.ts";

export function defineGrade(parent: Command, io: Io): void {
  parent
    .command("grade")
    .description("grade one submission or a whole class against a spec")
    .argument("<spec>", "a grading spec, such as a lab's grade.yaml")
    .argument("<submission...>", "a file or a folder for each student")
    .option("--csv <file>", "write the class's marks as a table")
    .option("--junit <file>", "write JUnit XML")
    .option("--gradescope <file>", "write Gradescope's results.json, for one submission")
    .option("--feedback <folder>", "write each student's feedback to a text file there")
    .option("--reveal", "show the names and failures of hidden cases, except in --feedback and --gradescope")
    .addOption(workersOption())
    .option("--json", "print the results as JSON")
    .action(async (spec: string, submissions: string[], flags: GradeFlags) => {
      const { grade } = await import("../grading.ts");
      await grade(spec, submissions, flags, io);
    });
}
