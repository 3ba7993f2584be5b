import { classify } from "../../math/moduli.ts";
import { complement, low, not, top, type Word } from "../../netlist/wires.ts";
import { product, scaled, signedTermsOf, type Term, termsOf } from "../blocks/terms.ts";
import { valueTerms } from "../encodings.ts";
import { encodedSum, translate } from "../translators.ts";
import { type ChannelContext, defineUnit } from "../unit.ts";

/**
 * The units a processor needs and no paper gives. Every encoding is a weighted sum of its bits, so each of these is
 * one carry-save tree and one adder, in whatever encoding its channel stores.
 */
const anyEncoding = { provenance: "extension", form: "any", n: { min: 1 }, result: "channel" } as const;

function terms(word: Word, { encoding, modulus }: ChannelContext): Term[] {
  return valueTerms(word, encoding, modulus);
}

/** On these moduli the circuit would be the generic unit's, or a worse one. */
function needsSpecialForm({ modulus }: ChannelContext): string | undefined {
  return classify(modulus).form === "generic" ? "needs a modulus of the form 2^n, 2^n-1 or 2^n+1" : undefined;
}

export const treeAdder = defineUnit({
  ...anyEncoding,
  id: "ext-sum",
  summary: "multi-operand adder: all the operands' bits in one tree",
  op: "sum",
  operands: ["channel"],
  build: (gates, operands, context) =>
    encodedSum(
      gates,
      operands.flatMap((word) => terms(word, context)),
      context.modulus,
      context.encoding,
    ),
});

export const negator = defineUnit({
  ...anyEncoding,
  id: "ext-neg",
  summary: "negation: inverters modulo 2^n-1, a row of NOR gates in diminished-1, else an adder",
  op: "neg",
  operands: ["channel"],
  build(gates, [a], context) {
    const { encoding, modulus } = context;
    if (encoding === "double-zero") return complement(a);
    if (encoding === "weighted") return encodedSum(gates, scaled(terms(a, context), -1n), modulus, encoding);
    const code = translate(gates, a, encoding, "diminished-1");
    const negated = gates.block("complement", () => gates.mask(complement(low(code)), not(top(code))));
    return translate(gates, [...negated, top(code)], "diminished-1", encoding);
  },
});

export const foldedSquarer = defineUnit({
  ...anyEncoding,
  id: "ext-sqr",
  summary: "squarer whose matrix has each pair of bits once, a column further up",
  op: "sqr",
  operands: ["channel"],
  refuses: needsSpecialForm,
  build(gates, [a], context) {
    const matrix = gates.block("partial products", () => product(gates, terms(a, context), terms(a, context)));
    return encodedSum(gates, matrix, context.modulus, context.encoding);
  },
});

export const chunkForward = defineUnit({
  ...anyEncoding,
  id: "ext-fwd",
  summary: "signed forward converter: n-bit chunks, alternately inverted modulo 2^n+1, and one constant row",
  note: "For an unsigned input and a weighted residue modulo 2^n+1, this is the generator of vergos2008-rg.",
  op: "fwd",
  operands: [],
  takesSigned: true,
  refuses: needsSpecialForm,
  build: (gates, [a], { modulus, encoding, signed }) =>
    encodedSum(gates, signed ? signedTermsOf(a) : termsOf(a), modulus, encoding),
});

export const residueReader = defineUnit({
  ...anyEncoding,
  id: "ext-get",
  summary: "translator from the channel's encoding to plain binary",
  op: "get",
  operands: ["channel"],
  result: "weighted",
  build: (gates, [a], { encoding }) => gates.block("translator", () => translate(gates, a, encoding, "weighted")),
});
