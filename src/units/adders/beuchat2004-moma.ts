import { ceilLog2 } from "../../math/integers.ts";
import type { Gates } from "../../netlist/builder.ts";
import { low, ONE, resized, top, type Word, ZERO } from "../../netlist/wires.ts";
import { add } from "../blocks/adders.ts";
import { type Pair, reduceRows } from "../blocks/carry-save.ts";
import { countOnes } from "../blocks/counter.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { cyclicTree } from "../blocks/residues.ts";
import { constantTerm, termsOf } from "../blocks/terms.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";
import { addDiminished, subtractWords } from "./beuchat2004-add.ts";

/** `csa` is a carry-save tree, `tree` a tree of modulo adders, `cra` a tree of binary adders and one modulo subtracter. */
export const sumOptions = { scheme: ["csa", "tree", "cra"], network: networks } as const;

interface SumOptions {
  readonly scheme: (typeof sumOptions.scheme)[number];
  readonly network: NetworkName;
}

/** Joins the words two at a time, in a tree of the least depth. */
function adderTree(gates: Gates, words: readonly Word[], join: (a: Word, b: Word) => Word): Word {
  return gates.block("adder tree", () => {
    const queue = [...words];
    for (let adder = 1; queue.length > 1; adder++) {
      const [a, b] = queue.splice(0, 2);
      queue.push(gates.block(`adder ${adder}`, () => join(a, b)));
    }
    return queue[0];
  });
}

/** The schemes that propagate a carry at every node. The words have n or n+1 bits. */
function propagatedSum(gates: Gates, words: readonly Word[], n: number, { scheme, network }: SumOptions): Word {
  if (scheme === "tree") {
    return adderTree(gates, words, (a, b) => addDiminished(gates, resized(a, n + 1), resized(b, n + 1), network));
  }
  const total = adderTree(gates, words, (a, b) => {
    const width = Math.max(a.length, b.length);
    return add(gates, resized(a, width), resized(b, width), network, ONE);
  });
  return subtractWords(gates, total.slice(0, n), resized(total.slice(n), n), network);
}

function finalAdder(gates: Gates, [sum, carry]: Pair, network: NetworkName): Word {
  return gates.block("final adder", () => addDiminished(gates, [...sum, ZERO], [...carry, ZERO], network));
}

/** (the sum of m n-bit rows + m - 1) modulo 2^n+1, on n+1 bits. */
export function sumRows(gates: Gates, rows: readonly Word[], options: SumOptions): Word {
  if (options.scheme !== "csa") return propagatedSum(gates, rows, rows[0].length, options);
  const pair = gates.block("carry-save tree", () => reduceRows(gates, rows, "inverted"));
  return finalAdder(gates, pair, options.network);
}

export const diminishedMultiOperandAdder = defineUnit({
  id: "beuchat2004-moma",
  summary: "diminished-1 sum by a carry-save tree, a tree of modulo adders, or binary adders and one correction",
  paper: papers.multiplierFamily,
  provenance: "corrected",
  corrections: [
    {
      printed: "The low part of the binary sum less its high part is said to be the result's code plus 1.",
      counterExample: "For two codes 0 it is 1, which is already the code of 1 + 1.",
      holds: "It is the code itself.",
    },
  ],
  note:
    "The paper's carry-save scheme has no zero operands; here their flags are counted and subtracted in the tree. " +
    "Its ranking of the schemes rests on FPGA carry chains, which network=ripple models as plain gates.",
  op: "sum",
  form: "2^n+1",
  operands: ["diminished-1"],
  result: "diminished-1",
  options: sumOptions,
  refuses({ scheme, count, n }) {
    const least = 1 + ceilLog2(count);
    return scheme === "cra" && n < least
      ? `needs n from ${least} for ${count} operands with scheme=cra, so that the overflow fits its subtracter`
      : undefined;
  },
  build(gates, operands, { n, count, ...options }) {
    if (options.scheme !== "csa") return propagatedSum(gates, operands, n, options);
    const zeros = gates.block("zero counter", () => countOnes(gates, operands.map(top)));
    const terms = [
      ...operands.flatMap((operand) => termsOf(low(operand))),
      ...termsOf(zeros, -1n),
      constantTerm(BigInt(count - 1)),
    ];
    return finalAdder(gates, cyclicTree(gates, terms, n, "inverted"), options.network);
  },
});
