import type { Gates } from "../../netlist/builder.ts";
import { chunks, constant, resized, type Word } from "../../netlist/wires.ts";
import { type EndAroundCore, endAroundCores } from "../blocks/adders.ts";
import { alternatingWords } from "../blocks/alternating-words.ts";
import { sumFermatRows, sumMersenneRows } from "../blocks/row-sums.ts";
import { papers } from "../papers.ts";
import { defineForward, type SetContext } from "../unit.ts";

/** The three residues, given the rows for the channel 2^n+1. */
function channels(gates: Gates, x: Word, rows: Word[], { n, k, core }: SetContext & { core: EndAroundCore }): Word[] {
  const reduction = "timed";
  return [
    gates.block("modulo 2^n-1", () => sumMersenneRows(gates, chunks(x, n), { reduction, core, zero: "single" })),
    x.slice(0, n + k),
    gates.block("modulo 2^n+1", () =>
      sumFermatRows(gates, rows, { reduction, core: core === "cyclic" ? "doubled" : core }),
    ),
  ];
}

const openChoices = "The paper leaves the final adders open; the cyclic core takes the log-depth one for each modulus.";

export const balancedForward = defineForward({
  id: "chaves2007-fwd",
  summary: "forward converter for {2^n-1, 2^(n+k), 2^n+1}: four n-bit words through two carry-save trees",
  paper: papers.balancedSets,
  provenance: "published",
  note: `${openChoices} With k = 0 there is no fourth word, and the row of half adders goes with it.`,
  scope: "set",
  op: "fwd",
  families: ["three"],
  residues: [["weighted"], ["weighted"], ["weighted"]],
  options: { core: endAroundCores },
  build(gates, x, context) {
    const { n, k } = context;
    const rows = gates.block("words", () => alternatingWords(x, n));
    // Four words come out 1 short, and one more row of adders makes that up.
    return channels(gates, x, k === 0 ? rows : [...rows, constant(0, n)], context);
  },
});

export const balancedDiminishedForward = defineForward({
  id: "chaves2007-fwd-dim1",
  summary: "forward converter for {2^n-1, 2^(n+k), 2^n+1} whose four words give diminished-1 with no constant",
  paper: papers.balancedSets,
  provenance: "published",
  note: openChoices,
  scope: "set",
  op: "fwd",
  families: ["three"],
  residues: [["weighted"], ["weighted"], ["diminished-1"]],
  options: { core: endAroundCores },
  build(gates, x, context) {
    const rows = gates.block("words", () => alternatingWords(resized(x, 4 * context.n), context.n));
    return channels(gates, x, rows, context);
  },
});
