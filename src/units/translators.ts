import { residueBits } from "../math/moduli.ts";
import type { Gates } from "../netlist/builder.ts";
import { low, not, ONE, top, type Word, ZERO } from "../netlist/wires.ts";
import { decrement, endAroundAdd, increment } from "./blocks/adders.ts";
import { cyclicTree, residueOf } from "./blocks/residues.ts";
import { loadStored, normalise } from "./blocks/stored-form.ts";
import { constantTerm, type Term } from "./blocks/terms.ts";
import type { ChannelEncodingName } from "./encodings.ts";

type Translator = (gates: Gates, word: Word) => Word;

const unchanged: Translator = (_, word) => word;
const flipTop: Translator = (_, word) => [...low(word), not(top(word))];
const addExtraBit: Translator = (gates, word) => increment(gates, low(word), top(word));

/** The direct translators. Any other pair goes by way of diminished-1. */
const translators: Record<ChannelEncodingName, Partial<Record<ChannelEncodingName, Translator>>> = {
  weighted: {
    "double-zero": unchanged,
    "diminished-1": (gates, word) => {
      const zero = not(gates.any(...word));
      return [...gates.mask(low(decrement(gates, low(word), ONE)), not(zero)), zero];
    },
    "double-lsb": (gates, word) => word.map((wire) => gates.or(wire, top(word))),
    stored: (_, word) => [...word, ZERO],
  },
  "double-zero": { weighted: (gates, word) => gates.mask(word, not(gates.all(...word))) },
  "diminished-1": {
    weighted: (gates, word) => increment(gates, low(word), not(top(word))),
    "carry-save": flipTop,
    "double-lsb": flipTop,
    stored: loadStored,
  },
  "double-lsb": {
    weighted: addExtraBit,
    "diminished-1": (gates, word) => {
      const difference = decrement(gates, low(word), not(top(word)));
      return [...gates.mask(low(difference), not(top(difference))), top(difference)];
    },
  },
  "carry-save": { weighted: addExtraBit, "diminished-1": flipTop, "double-lsb": unchanged },
  stored: { "diminished-1": normalise },
};

/** The same value in another encoding of the same modulus. */
export function translate(gates: Gates, word: Word, from: ChannelEncodingName, to: ChannelEncodingName): Word {
  if (from === to) return word;
  const direct = translators[from][to];
  if (direct !== undefined) return direct(gates, word);
  return translate(gates, translate(gates, word, from, "diminished-1"), "diminished-1", to);
}

/** The sum of the terms as a residue in the given encoding, with no translator where a constant can do its work. */
export function encodedSum(gates: Gates, terms: readonly Term[], modulus: bigint, encoding: ChannelEncodingName): Word {
  if (encoding === "double-zero") {
    const [sum, carry] = cyclicTree(gates, terms, residueBits(modulus), "plain");
    return gates.block("final adder", () => endAroundAdd(gates, sum, carry, "cyclic"));
  }
  if (encoding === "weighted" || encoding === "stored") {
    return translate(gates, residueOf(gates, terms, modulus), "weighted", encoding);
  }
  return translate(gates, residueOf(gates, [...terms, constantTerm(-1n)], modulus), "diminished-1", encoding);
}
