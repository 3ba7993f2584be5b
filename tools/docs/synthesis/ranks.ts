/** From 1 up. Equal values share the mean of their ranks. */
function ranksOf(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2 + 1);
}

/** Spearman's coefficient: Pearson's, of the ranks. */
export function rankCorrelation(first: readonly number[], second: readonly number[]): number {
  const [x, y] = [first, second].map((values) => ranksOf(values).map((rank) => rank - (values.length + 1) / 2));
  const dot = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, index) => sum + value * b[index], 0);
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}
