import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { constant, low, not, ONE, resized, rotateInverting, top, type Word, ZERO } from "../../netlist/wires.ts";
import { invertedProducts } from "../blocks/products.ts";
import { fermatOptions, sumFermatRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { treeLevels } from "../published.ts";
import { type ChannelUnit, defineUnit } from "../unit.ts";
import { diminishedBoothRows } from "./sousa2005-booth-dim1.ts";

/** The rows of a diminished-1 multiplier for non-zero A* and B*, with the correction row raised by 1. */
type Matrix = (gates: Gates, a: Word, b: Word) => Word[];

/** A·B = A*·B* + A* + B* + 1. */
const plainMatrix: Matrix = (gates, a, b) =>
  gates.block("partial products", () => [...invertedProducts(gates, b, a), a, b, constant(1, a.length)]);

/**
 * Rows 0 and 1 absorb the linear terms, as (1 + a[0])·B* and, roughly, (1 + b[0])·A*. That frees the slot of a[i]b[0]
 * in each later row for a product of a[1], and the last of those, which wraps round, goes to the correction term.
 */
const compactMatrix: Matrix = (gates, a, b) =>
  gates.block("partial products", () => {
    const [, , ...later] = invertedProducts(gates, b, a);
    return [
      gates.choose(a[0], rotateInverting(b, 1), b),
      [gates.nand(b[0], top(a)), gates.and(a[1], not(b[0])), ...gates.choose(b[0], a.slice(1, -1), a.slice(2))],
      ...later.map((row, index) => row.with(index + 2, gates.and(a[1], b[index + 1]))),
      resized([gates.nand(a[1], top(b)), ONE], a.length),
    ];
  });

/** The matrix of Sousa and Chaves, with both zero flags tied low. */
const boothMatrix: Matrix = (gates, a, b) => {
  const { products, correction } = diminishedBoothRows(gates, [...a, ZERO], [...b, ZERO], true);
  return [...products, correction, constant(1, a.length)];
};

type Architecture = Pick<
  ChannelUnit<typeof fermatOptions>,
  "id" | "summary" | "provenance" | "corrections" | "note" | "n" | "published"
>;

/** The paper's scheme for any matrix: the raised correction makes the product weighted, and zero is gated in last. */
function convertingMultiplier(matrix: Matrix, architecture: Architecture): ChannelUnit {
  return defineUnit({
    ...architecture,
    paper: papers.embeddedConversion,
    op: "mul",
    form: "2^n+1",
    operands: ["diminished-1", "diminished-1"],
    result: "weighted",
    options: fermatOptions,
    build(gates, [a, b], options) {
      const product = sumFermatRows(gates, matrix(gates, low(a), low(b)), options);
      return gates.block("zero operands", () => gates.mask(product, gates.nor(top(a), top(b))));
    },
  });
}

export const convertingPlainMultiplier = convertingMultiplier(plainMatrix, {
  id: "vassalos2011-mul-plain",
  summary: "diminished-1 operands and a weighted product, on the standard matrix of n+3 rows",
  provenance: "reconstructed",
  note: "The paper's scheme is for any diminished-1 multiplier. It does not itself work out this matrix.",
});

export const convertingCompactMultiplier = convertingMultiplier(compactMatrix, {
  id: "vassalos2011-mul-compact",
  summary: "diminished-1 operands and a weighted product, on a matrix of n+1 rows",
  provenance: "reconstructed",
  corrections: [
    {
      printed: "In the text at hand the raised correction term is 0...01x, where x = a[1]b[n-1].",
      counterExample: "n = 4: 1·1 gives 0.",
      holds: "Its lowest bit is the complement of x.",
    },
  ],
  note:
    "The paper takes its matrix from Efstathiou, Voyiatzis and Sklavos, and gives only the number of rows and the " +
    "correction term. This matrix is derived to fit both, and may differ from theirs.",
});

export const convertingBoothMultiplier = convertingMultiplier(boothMatrix, {
  id: "vassalos2011-mul-booth",
  summary: "diminished-1 operands and a weighted product, on the n/2+2 Booth rows of Sousa and Chaves",
  provenance: "published",
  note:
    "The paper's constant of 1, raised to 2, counts the 1 that the row's own adders add: the row itself is 0...01. " +
    "The Booth selectors behind the published area are not given, and ours are smaller.",
  n: { even: true },
  published: ({ n, reduction }) => ({
    delay: reduction === "array" ? undefined : 4 * treeLevels(n / 2 + 2) + 2 * ceilLog2(n) + 10,
    area: 8 * n * n + 4.5 * n * ceilLog2(n) + 18.5 * n + 8,
    basis: "Table III, for a Dadda tree and a final adder of log2 n prefix levels",
  }),
});
