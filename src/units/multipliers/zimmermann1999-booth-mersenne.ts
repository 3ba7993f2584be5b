import { rotatedBoothRows, tripletsOf } from "../blocks/booth-rows.ts";
import { mersenneOptions, sumMersenneRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { publishedBoothCost } from "./efstathiou2004-booth.ts";

/** An unsigned multiplier needs a zero above its top bit, which for even n takes one more digit. */
const rowCount = (n: number): number => Math.floor(n / 2) + 1;

export const zimmermannMersenneBoothMultiplier = defineUnit({
  id: "zimmermann1999-booth-mersenne",
  summary: "Booth multiplier with floor(n/2) + 1 rows; for odd n the same circuit as efstathiou2004-booth",
  paper: papers.boothMersenne,
  after: "Zimmermann, 1999",
  provenance: "published",
  note:
    "For even n the last digit is 0 or 1, so its row is n AND gates. " +
    "The published area charges it a full encoder and selectors.",
  published: ({ n, reduction }) => publishedBoothCost(n, rowCount(n), reduction),
  op: "mul",
  form: "2^n-1",
  operands: ["double-zero", "double-zero"],
  result: "double-zero",
  options: mersenneOptions,
  build: (gates, [a, b], options) =>
    sumMersenneRows(gates, rotatedBoothRows(gates, a, tripletsOf(b, rowCount(options.n))), options),
});
