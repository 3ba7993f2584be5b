import { type SizeVerdict, verifySize } from "../../study/unit-verification.ts";
import type { Effort } from "../../study/verify.ts";

export interface VerifyTask {
  readonly choice: string;
  readonly n: number;
  readonly effort: Effort;
}

export default function verifyTask({ choice, n, effort }: VerifyTask): SizeVerdict {
  return verifySize(choice, n, effort);
}
