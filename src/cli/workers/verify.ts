import { runVerifyTask, type SizeVerdict, type VerifyTask } from "../../study/unit-verification.ts";
import { Verifier } from "../../study/verify.ts";

/** The slices of one sweep share their tables of codes. */
const forSlices = new Verifier();

export default function verifyTask(task: VerifyTask): SizeVerdict {
  return runVerifyTask(task, task.slice && forSlices);
}
