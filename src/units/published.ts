/** The levels of a Wallace or Dadda tree for `rows` rows. The papers' delay formulas are written in it. */
export function treeLevels(rows: number): number {
  return rows <= 2 ? 0 : 1 + treeLevels(rows - Math.floor(rows / 3));
}
