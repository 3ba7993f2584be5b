import type { Gates } from "../../netlist/builder.ts";
import { complement, concat, constant, low, not, ONE, resized, top, type Word, ZERO } from "../../netlist/wires.ts";
import { carrySave } from "../blocks/carry-save.ts";
import { type NetworkName, networks } from "../blocks/prefix.ts";
import { halvesOf, splitAdd } from "../blocks/split-adders.ts";
import { storedWord } from "../blocks/stored-form.ts";
import { binarySum, constantTerm, product, type Term, termsOf } from "../blocks/terms.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

/** A non-zero diminished-1 operand as (1 + R) + 2^n I. */
function partsOf(word: Word): { real: Term[]; imaginary: Term[] } {
  const { real, imaginary } = halvesOf(low(word));
  return { real: [...termsOf(real), constantTerm(1n)], imaginary: termsOf(imaginary) };
}

/**
 * The product of two diminished-1 operands, in stored form, by equations (6) and (7). Each 2n-bit row here is the
 * paper's imaginary row above its real row: their top carries cross over just as in one row modulo 2^2n+1.
 */
export function complexProduct(gates: Gates, a: Word, b: Word, network: NetworkName): Word {
  const n = low(a).length / 2;
  const [x, y] = [partsOf(a), partsOf(b)];
  const multiply = (name: string, left: Term[], right: Term[], width = 2 * n): { H: Word; L: Word; q: Word } =>
    gates.block(name, () => {
      const whole = binarySum(gates, product(gates, left, right), width, network);
      return { H: whole.slice(n, 2 * n), L: whole.slice(0, n), q: whole.slice(2 * n) };
    });
  const rr = multiply("product RR", x.real, y.real, 2 * n + 1);
  const ri = multiply("product RI", x.real, y.imaginary);
  const ir = multiply("product IR", x.imaginary, y.real);
  const ii = multiply("product II", x.imaginary, y.imaginary);

  const { u, v, wrapped } = gates.block("(4;2) compressors", () => {
    const [sum, [wrapped, ...carries]] = carrySave(
      gates,
      concat(rr.H, rr.L),
      concat(ri.L, complement(ii.L)),
      concat(ir.L, complement(ri.H)),
      "inverted",
    );
    // The real compressor's carry-in is taken by ~q, so the wrapped carry waits for the next row.
    const [u, v] = carrySave(gates, sum, complement(concat(ii.H, ir.H)), [not(top(rr.q)), ...carries], "inverted");
    return { u, v, wrapped };
  });
  const rows = gates.block("carry-save row", () =>
    carrySave(gates, u, v, concat(constant(-2, n), resized([wrapped], n)), "inverted"),
  );
  const result = storedWord(splitAdd(gates, rows, [ONE, ZERO], network));
  return gates.block("zero operands", () => gates.mask(result, gates.nor(top(a), top(b))));
}

export const complexMultiplier = defineUnit({
  id: "jaberipur-cplx-mul",
  summary: "complex product for the pair 2^n±j: four n×n multipliers, (4;2) compressors, two n-bit adders",
  paper: papers.complexChannels,
  provenance: "corrected",
  corrections: [
    {
      printed: "Equation (5) has a factor for zero operands, which (6) and (7) drop.",
      counterExample: "n = 3: 0·5 gives 5.",
      holds: "Every output is cleared when either zero flag is set.",
    },
    {
      printed: "In the text at hand a step towards (6) complements the high half of the real-by-real product.",
      counterExample: "n = 3: 1·1 gives 57.",
      holds: "Only both halves of the imaginary-by-imaginary product and the mixed products' high halves are.",
    },
    {
      printed: "In the text at hand Table I feeds the imaginary compressor's top carries to the real row uninverted.",
      counterExample: "n = 3: 1·1 gives 64.",
      holds: "They weigh 2^2n = -1 and enter inverted, as in (7).",
    },
  ],
  note:
    "The paper's four products are FPGA look-up tables; here each is an AND array, a tree and an adder. With two " +
    "carry-propagate additions in series, it is slower and larger in gates than a plain modulo 2^2n+1 multiplier.",
  op: "mul",
  form: "complex",
  operands: ["diminished-1", "diminished-1"],
  result: "stored",
  options: { network: networks },
  build: (gates, [a, b], { network }) => complexProduct(gates, a, b, network),
});
