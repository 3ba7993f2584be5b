import { ceilLog2 } from "../../math/integers.ts";
import type { Reduction } from "../blocks/carry-save.ts";
import { treeLevels } from "../published.ts";
import type { Published } from "../unit.ts";

/** The formulas of Sousa and Chaves, for a tree and even n: a design's own terms, plus the tree and adder of all. */
export function universalCost(
  n: number,
  reduction: Reduction,
  own: { delay: number; area: number },
): Published | undefined {
  if (n % 2 === 1 || reduction === "array") return undefined;
  return {
    delay: own.delay + 4 * treeLevels(n / 2 + 1) + 2 * ceilLog2(n) + 6,
    area: own.area + 7 * n * (n / 2 - 1) + 1.5 * n * ceilLog2(n) + 8 * n,
    basis: "the formulas of Sousa and Chaves, with a Sklansky adder and without the Booth encoders or the constant row",
  };
}
