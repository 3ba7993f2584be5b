/** The value of each digit that a unit's Booth encoder gave, lowest first. */
export function digitsIn(traced) {
  const count = Object.keys(traced).filter((name) => /^Booth encoder \[\d+\]: one$/.test(name)).length;
  return Array.from({ length: count }, (_, index) => {
    const [negative, one, two] = ["negative", "one", "two"].map((wire) => traced[`Booth encoder [${index}]: ${wire}`]);
    return negative ? 0 - one - 2 * two : one + 2 * two;
  });
}
