import type { Row, Sweep } from "./format.ts";
import { isMeasured } from "./rows.ts";

/** What to tell whoever keeps a machine that was sized from one data set and has under a bit to spare. */
export function tightRangeWarning(row: Row, { sizing }: Sweep): string | undefined {
  if (sizing?.basis !== "data" || !isMeasured(row) || row.headroomBits >= 1) return undefined;
  return (
    `${row.moduli} was sized from one data set and has ${(Math.floor(10 * row.headroomBits) / 10).toFixed(1)} bits to spare, ` +
    "so other data may overflow it; --worst-case sizes for any data, with --fixed NAME for coefficients"
  );
}
