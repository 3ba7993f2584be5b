import { residueBits } from "../../math/moduli.ts";
import type { Gates } from "../../netlist/builder.ts";
import { complement, constant, low, ONE, top, type Word } from "../../netlist/wires.ts";
import { add } from "../blocks/adders.ts";
import { reduceRows } from "../blocks/carry-save.ts";
import { addModulo, genericResidue } from "../blocks/residues.ts";
import { boundedSum, product, signedTermsOf, termsOf } from "../blocks/terms.ts";
import { defineUnit } from "../unit.ts";

/** Units that take any modulus and make no use of its form. */
const anyModulus = { provenance: "extension", form: "any", n: { min: 1 }, result: "weighted" } as const;

function multiplyThenReduce(gates: Gates, [a, b, addend = []]: readonly Word[], modulus: bigint): Word {
  const largest = (modulus - 1n) * (addend.length > 0 ? modulus : modulus - 1n);
  const whole = gates.block("binary product", () =>
    boundedSum(gates, [...product(gates, termsOf(a), termsOf(b)), ...termsOf(addend)], largest),
  );
  return gates.block("reduction", () => genericResidue(gates, termsOf(whole), modulus));
}

export const genericAdder = defineUnit({
  ...anyModulus,
  id: "generic-add",
  summary: "a + b and a + b - m side by side, and a multiplexer",
  op: "add",
  operands: ["weighted", "weighted"],
  build: (gates, [a, b], { modulus }) => gates.block("modular adder", () => addModulo(gates, a, b, modulus)),
});

export const genericSubtracter = defineUnit({
  ...anyModulus,
  id: "generic-sub",
  summary: "a - b and a - b + m side by side, and a multiplexer",
  op: "sub",
  operands: ["weighted", "weighted"],
  build(gates, [a, b], { modulus }) {
    const difference = gates.block("difference", () => add(gates, a, complement(b), "sklansky", ONE));
    const restored = gates.block("difference plus modulus", () => {
      const rows = [a, complement(b), constant(modulus + 1n, residueBits(modulus))];
      return low(add(gates, ...reduceRows(gates, rows, "dropped")));
    });
    return gates.block("select", () => gates.choose(top(difference), low(difference), restored));
  },
});

export const genericMultiplier = defineUnit({
  ...anyModulus,
  id: "generic-mul",
  summary: "binary multiplier, then a residue generator",
  op: "mul",
  operands: ["weighted", "weighted"],
  build: (gates, operands, { modulus }) => multiplyThenReduce(gates, operands, modulus),
});

export const genericMac = defineUnit({
  ...anyModulus,
  id: "generic-mac",
  summary: "binary multiply-add, then a residue generator",
  op: "mac",
  fusedFrom: "generic-mul",
  operands: ["weighted", "weighted", "weighted"],
  build: (gates, operands, { modulus }) => multiplyThenReduce(gates, operands, modulus),
});

export const genericSquarer = defineUnit({
  ...anyModulus,
  id: "generic-sqr",
  summary: "binary squarer with a folded matrix, then a residue generator",
  op: "sqr",
  operands: ["weighted"],
  build: (gates, [a], { modulus }) => multiplyThenReduce(gates, [a, a], modulus),
});

export const genericForward = defineUnit({
  ...anyModulus,
  id: "generic-fwd",
  summary: "residue generator: sums each bit's weight modulo m, then folds the overflow back",
  op: "fwd",
  operands: [],
  takesSigned: true,
  build: (gates, [a], { modulus, signed }) => genericResidue(gates, signed ? signedTermsOf(a) : termsOf(a), modulus),
});
