import { mersenneOptions, sumMersenneRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { mersenneTreeMultiplier, rotatedProducts } from "./wang1997-mersenne.ts";

export const mersenneTreeMac = defineUnit({
  id: "ext-mersenne-mac",
  summary: "n rotated AND rows and the addend in one end-around-carry tree",
  paper: papers.mersenneAlgorithm,
  provenance: "extension",
  note: "The paper has the multiplier only. The addend costs one more row of full adders.",
  op: "mac",
  fusedFrom: mersenneTreeMultiplier.id,
  form: "2^n-1",
  operands: ["double-zero", "double-zero", "double-zero"],
  result: "double-zero",
  options: mersenneOptions,
  build: (gates, [a, b, c], options) => sumMersenneRows(gates, [...rotatedProducts(gates, a, b), c], options),
});
