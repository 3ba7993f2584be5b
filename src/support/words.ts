import { distance } from "fastest-levenshtein";

/** The candidate that `word` most likely misspells, if any is close enough to be worth offering. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(4, Math.floor(word.length / 3) + 1) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance && edits < word.length) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Help for an unknown name: the near miss if there is one, else the whole choice. */
export function suggest(word: string, candidates: readonly string[]): string {
  const near = closest(word, candidates);
  return near === undefined ? `choose from ${listed(candidates, "or")}` : `did you mean ${near}?`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly (string | number | bigint)[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** 1234567 as "1,234,567", whatever the host's locale. */
export function grouped(value: number | bigint): string {
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** "1 cycle", "1,200 cycles". */
export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${Number(count) === 1 ? noun : plural}`;
}

/** Makes control characters and direction overrides visible, so users' text cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === "\n" || character === "\t" ? character : "\ufffd",
  );
}

/** Users' text for the middle of a message: one line, quoted, and cut short if long. */
export function quoted(text: string): string {
  const line = printable(text.slice(0, 41)).replace(/\s/g, " ");
  return `"${text.length > 40 ? `${line.slice(0, 37)}...` : line}"`;
}
