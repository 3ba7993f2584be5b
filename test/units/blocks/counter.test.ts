import { expect, test } from "vitest";
import { Gates } from "../../../src/netlist/builder.ts";
import { areaOf } from "../../../src/netlist/cost.ts";
import { evaluateAll } from "../../../src/netlist/evaluate.ts";
import { countOnes } from "../../../src/units/blocks/counter.ts";

function counter(inputs) {
  const gates = new Gates();
  return gates.finish([{ name: "y", word: countOnes(gates, gates.input("a", inputs)) }]);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])("counts the ones of every %i-bit word", (inputs) => {
  const words = Array.from({ length: 2 ** inputs }, (_, word) => [BigInt(word)]);
  const counts = words.map(([word]) => [BigInt(word.toString(2).replaceAll("0", "").length)]);
  expect(evaluateAll(counter(inputs), words)).toEqual(counts);
});

test.each([
  [3, 1],
  [7, 4],
  [15, 11],
  [31, 26],
])("%i inputs take %i full adders", (inputs, adders) => {
  expect(areaOf(counter(inputs))).toBe(7 * adders);
});
