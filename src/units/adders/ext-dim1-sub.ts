import { complement, low, not, top } from "../../netlist/wires.ts";
import { inputCells } from "../blocks/input-cells.ts";
import { doubledBlockCarries, grayBlockCarries } from "../blocks/sparse.ts";
import { flaggedAdd } from "../blocks/sparse-adders.ts";
import { defineUnit } from "../unit.ts";

const cores = {
  doubled: { sparsity: 1, carries: doubledBlockCarries },
  sparse: { sparsity: 4, carries: grayBlockCarries },
};

export const diminishedSubtracter = defineUnit({
  id: "ext-dim1-sub",
  summary: "diminished-1 subtracter: a row of NORs negates b ahead of a log-depth adder",
  provenance: "extension",
  note: "The adder is vergos2002-ppd, or vergos2012-sparse with the sparse core.",
  op: "sub",
  form: "2^n+1",
  operands: ["diminished-1", "diminished-1"],
  result: "diminished-1",
  options: { core: ["doubled", "sparse"] },
  build(gates, [a, b], { core }) {
    const inverted = complement(low(b));
    const negated = gates.block("negation", () => gates.mask(inverted, not(top(b))));
    // The adder masks the propagates when b is zero, so they need not wait for the negation's own mask.
    const cells = gates.block("input cells", () => ({
      ...inputCells(gates, low(a), negated),
      p: inputCells(gates, low(a), inverted).p,
    }));
    return flaggedAdd(gates, cells, [top(a), top(b)], cores[core]);
  },
});
