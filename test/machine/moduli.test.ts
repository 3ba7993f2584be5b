import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModuli } from "../../src/machine/moduli-set.ts";
import { RnsError } from "../../src/support/errors.ts";

const spellings = [
  ["three:n=8,k=4", [255, 4096, 257]],
  [" Three: n = 8 ", [255, 256, 257]],
  ["four:n=3,k=1", [7, 16, 9, 65]],
  ["complex:n=3", [7, 8, 9, 65]],
  ["binary:w=16,acc=40", [2 ** 40]],
  ["3,5,7", [3, 5, 7]],
  ["(7, 5, 3)", [7, 5, 3]],
  ["[3, 5]", [3, 5]],
  ["{2^5-1, 2^7, 33, 2^5±j}", [31, 128, 33, 1025]],
  ["2**5+-j, 2^{10}−1, 2^(8+4)", [1025, 1023, 4096]],
  ["{2⁵ – 1, 2^5-j, 2^(2*3), 2^5+j}", [31, 1025, 64]],
  ["(2^2)+1, 3", [5, 3]],
  ["\\{15, 16, 2^4 \\pm j\\}", [15, 16, 257]],
];

test.each(spellings)("%s", (text, moduli) => {
  const set = parseModuli(text);
  expect(set.moduli.map(({ value }) => Number(value))).toEqual(moduli);
  expect(parseModuli(set.name)).toEqual(set);
});

test.each([
  ["6,35,15", "6 and 15 (2^4-1) have the common factor 3"],
  ["15,64,2^3±j", "common factor 5"],
  ["7,7", "common factor 7"],
  ["1,2", "at least 2"],
  ["3,,5", 'unexpected "," at character 3'],
  ["3 5 7", "unexpected"],
  ["2^", "ends too soon"],
  ["", "empty"],
  ["three", "needs n"],
  ["thre:n=4", "no family"],
  ["three:n=1", "n must be from 2"],
  ["three:m=4", "takes n and k"],
  ["three:n=4,n=5", "n twice"],
  ["three:n=40,k=40", "80 bits"],
  ["binary:w=16,acc=8", "acc must be from 16"],
  ["2^5+j", "needs its conjugate"],
  ["12±j", "not of the form"],
  ["9^9^9^9", "far too large"],
  ["2,3,5,7,11,13,17,19,23,29,31,37,41,43,47,53,59", "17 moduli"],
  ["2^65,2^65-1,2^64+1,2^63-1", "257 bits"],
  [`${"(".repeat(400)}3`, "too deeply nested"],
])("%s is refused", (text, message) => {
  expect(() => parseModuli(text)).toThrow(message);
});

test("mutated spellings give a set or a message, never a crash", () => {
  const piece = fc.constantFrom(..."0123456789^*+-±j,(){}=:nk ⁵".split(""), "99999", "\u0000", "\n");
  fc.assert(
    fc.property(
      fc.constantFrom(...spellings),
      fc.array(fc.tuple(fc.nat(40), fc.nat(2), piece), { maxLength: 5 }),
      ([text], edits) => {
        const mutated = edits.reduce((so, [at, cut, added]) => so.slice(0, at) + added + so.slice(at + cut), text);
        try {
          expect(parseModuli(mutated).range).toBeGreaterThan(1n);
        } catch (error) {
          expect(error).toBeInstanceOf(RnsError);
        }
      },
    ),
    { numRuns: 500 },
  );
});
