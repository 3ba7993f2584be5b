import { expect, test } from "vitest";
import { InputError, run } from "../src/index.ts";

test.each([
  [{ overflow: "warp" }, '"warp" is not an overflow policy'],
  [{ overflow: "measure" }, '"measure" is not an overflow policy'],
  [{ engine: "words" }, '"words" is not an engine'],
  [{ machine: { modulii: "3,5" } }, '"modulii" is not a setting of a machine'],
  [{ machine: { moduli: [3, 5] } }, "its moduli a string"],
  [{ machine: "3,5" }, "settings are an object"],
  [{ inputs: { x: 5 } }, "input x must be an array of numbers"],
  [{ inputs: { x: { values: [1] } } }, "input x must be an array of numbers"],
  [{ inputs: { x: { values: [1], fractionBits: 1.5 } } }, "must be from 0 to 63, not 1.5"],
])("the library refuses %j", (options, message) => {
  const call = () => run(".input x, word, optional\nnop", { machine: { moduli: "3,4,5" }, ...options });
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
