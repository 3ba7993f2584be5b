import { rotatedBoothRows } from "../blocks/booth-rows.ts";
import { mersenneOptions, sumMersenneRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { mersenneBoothMultiplier, wrappedTriplets } from "./efstathiou2004-booth.ts";

export const mersenneBoothMac = defineUnit({
  id: "ext-booth-mersenne-mac",
  summary: "ceil(n/2) Booth rows and the addend in one end-around-carry tree",
  paper: papers.boothMersenne,
  provenance: "extension",
  note: "The paper has the multiplier only. The addend costs one more row of full adders.",
  op: "mac",
  fusedFrom: mersenneBoothMultiplier.id,
  form: "2^n-1",
  operands: ["double-zero", "double-zero", "double-zero"],
  result: "double-zero",
  options: mersenneOptions,
  build: (gates, [a, b, c], options) =>
    sumMersenneRows(gates, [...rotatedBoothRows(gates, a, wrappedTriplets(b)), c], options),
});
