/** An associative operator. `high` covers the more significant positions. */
export type Join<Item> = (high: Item, low: Item) => Item;

/** Element i of the result joins items i down to 0. */
type Network = <Item>(items: readonly Item[], join: Join<Item>) => Item[];

/** The largest power of two below `length`, which is where the log-depth networks split a span. */
export function splitPoint(length: number): number {
  return 2 ** (31 - Math.clz32(length - 1));
}

/** Least depth with the fewest cells, at the price of fan-out. Adder papers also call it Ladner-Fischer. */
const sklansky: Network = (items, join) => {
  if (items.length < 2) return [...items];
  const half = splitPoint(items.length);
  const lower = sklansky(items.slice(0, half), join);
  return [...lower, ...sklansky(items.slice(half), join).map((item) => join(item, lower[half - 1]))];
};

const koggeStone: Network = (items, join) => {
  let level = [...items];
  for (let span = 1; span < items.length; span *= 2) {
    level = level.map((item, index, previous) => (index < span ? item : join(item, previous[index - span])));
  }
  return level;
};

const brentKung: Network = (items, join) => {
  if (items.length < 2) return [...items];
  const pairs = items.flatMap((item, index) => (index % 2 === 1 ? [join(item, items[index - 1])] : []));
  const odd = brentKung(pairs, join);
  return items.map((item, index) =>
    index % 2 === 1 ? odd[index >> 1] : index ? join(item, odd[index / 2 - 1]) : item,
  );
};

const ripple: Network = (items, join) => {
  const prefixes = items.slice(0, 1);
  for (const item of items.slice(1)) prefixes.push(join(item, prefixes[prefixes.length - 1]));
  return prefixes;
};

export const networks = ["sklansky", "kogge-stone", "brent-kung", "ripple"] as const;
export type NetworkName = (typeof networks)[number];

const byName: Record<NetworkName, Network> = { sklansky, "kogge-stone": koggeStone, "brent-kung": brentKung, ripple };

export function prefixes<Item>(network: NetworkName, items: readonly Item[], join: Join<Item>): Item[] {
  return byName[network](items, join);
}

/**
 * Joins `length` items downwards from position `from`, as a balanced tree. Positions may run below 0, for `itemAt`
 * to wrap. Equal subtrees are asked for in equal ways, so the builder shares their gates.
 */
export function span<Item>(itemAt: (position: number) => Item, from: number, length: number, join: Join<Item>): Item {
  if (length === 1) return itemAt(from);
  const upper = splitPoint(length);
  return join(span(itemAt, from, upper, join), span(itemAt, from - upper, length - upper, join));
}
