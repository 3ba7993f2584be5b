import { expect, test } from "vitest";
import { measure } from "../../src/explore/sweep/measure.ts";
import { costsOf } from "../../src/explore/sweep/rows.ts";
import { contests, keyOf, workloadOf } from "../../tools/docs/moduli/contests.ts";
import { readResults } from "../../tools/docs/moduli/results.ts";

const results = readResults();

test("the study's data has every contest", () => {
  expect(results.map(keyOf).sort()).toEqual(contests.map(keyOf).sort());
});

test.each(
  results
    .filter(({ data, trim, lanes }) => trim && (data === "noise" || lanes === 128))
    .map((each) => [keyOf(each), each]),
)("the study's machines still give its figures: %s", (_, result) => {
  const workload = workloadOf(result);
  for (const { machine, cycles, ...recorded } of [result.ihp130.rns, result.ihp130.binary]) {
    const row = measure(workload, { index: 0, label: "", machine });
    expect(row.cycles).toBe(cycles);
    for (const [name, figure] of Object.entries(recorded)) expect(costsOf(row)[name] / figure).toBeCloseTo(1, 6);
  }
});
