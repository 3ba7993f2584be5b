import { expect, test } from "vitest";
import { noise, rns, scratch } from "../support.ts";
import { matrixProduct } from "./references.ts";
import { runner, slowMachine } from "./runner.ts";

const matmul = runner("matmul");

test.each([
  [1, 1, 1],
  [1, 7, 1],
  [5, 1, 3],
  [3, 5, 2],
])("multiplies with M, K, N = %i, %i, %i, given any one of them", (M, K, N) => {
  const [a, b] = [noise(M * K, 8), noise(K * N, 8, 2)];
  for (const sizes of [{ M }, { K }, { N }, { M, K, N }]) {
    expect(matmul({ a, b }, sizes).outputs).toEqual({ c: matrixProduct(a, b, K) });
  }
});

test.each([
  [1, 1, 1],
  [49, 49, 7],
  [9, 3, 3],
])("takes lengths %i and %i for a square a of side %i", (aLength, bLength, side) => {
  const [a, b] = [noise(aLength, 8), noise(bLength, 8, 2)];
  expect(matmul({ a, b }).outputs).toEqual({ c: matrixProduct(a, b, side) });
});

/** The smaller sets that Jaberipur, Nadimi and Lee compare. */
const smallSets = [
  "31,32,63",
  "7,9,16,8±j",
  "8,63,127",
  "63,64,65",
  "7,9,16,16±j",
  "15,128,16±j",
  "31,128,511",
  "15,17,32,16±j",
  "15,31,32,16±j",
  "29,31,32,33,35",
  "31,32,33,32±j",
];

test.each([...[...smallSets, "binary:w=8,acc=16"].map((moduli) => ({ moduli })), slowMachine])(
  "runs 8-bit data on the gates of %o, although a partial sum is beyond 16 bits",
  (machine) => {
    const a = [-128, -128, -128, 127, 127, ...noise(5, 7)];
    const b = [-128, 3, -128, -50, -128, 127, -128, 0, -100, -1];
    const { outputs } = matmul({ a, b }, { K: 5 }, { ...machine, engine: "gate" });
    expect(outputs).toEqual({ c: matrixProduct(a, b, 5) });
  },
);

test("a sum that does not fit is an overflow", () => {
  const full = [-128, -128];
  expect(matmul({ a: full, b: full }, { K: 2 }, { moduli: "7,9,16,8±j" }).status).toBe("overflow");
});

test("the product has the finer of the two scales", () => {
  const [halves, quarters] = [1, 2].map((fractionBits) => ({ values: [3], fractionBits }));
  expect(matmul({ a: [3], b: quarters }).outputs.c).toEqual([9]);
  expect(matmul({ a: halves, b: quarters }).outputs.c).toEqual([5]);
});

test("reads tables row by row", async () => {
  const file = scratch();
  const [a, b] = [file("a.csv", "1,2,3\n4,5,6\n"), file("b.csv", "0.5,8\n9,10\n11,12\n")];
  const { out } = await rns("run", "matmul", `--in=a=${a}`, `--in=b=${b}`, "--column=all", "--param=K=3", "--out=c=-");
  expect(out.trim().split("\n").map(Number)).toEqual([51.5, 64, 113, 154]);
});

test.each([
  [6, 6, {}, "the shapes do not follow from the lengths of a (6) and b (6)"],
  [4, 8, {}, "the shapes do not follow from the lengths of a (4) and b (8)"],
  [6, 6, { M: 4 }, "a has length 6, which does not divide into M = 4 rows"],
  [6, 6, { N: 7 }, "b has length 6, which does not divide into N = 7 columns"],
  [6, 8, { K: 4 }, "a has length 6, which does not divide into K = 4 columns"],
  [6, 8, { M: 2 }, "b has length 8, which does not divide into K = 3 rows"],
  [6, 6, { M: 3, K: 3 }, "a has length 6, but M by K is 3 by 3"],
  [6, 6, { M: 2, N: 3 }, "b has length 6, but K by N is 3 by 3"],
  [0, 1, {}, "at least one value each"],
])("refuses lengths %i and %i with %j", (aLength, bLength, sizes, message) => {
  expect(() => matmul({ a: noise(aLength, 8), b: noise(bLength, 8) }, sizes)).toThrow(message);
});

test("asks for K when the lengths leave the shapes open", () => {
  const refusal = expect.objectContaining({ help: expect.stringContaining("--param K=") });
  expect(() => matmul({ a: noise(6, 8), b: noise(6, 8) }, {})).toThrow(refusal);
});
