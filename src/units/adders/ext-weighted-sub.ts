import { complement, filled, low, top, ZERO } from "../../netlist/wires.ts";
import { augmentedAdd, invertedCores } from "../blocks/adders.ts";
import { carrySave } from "../blocks/carry-save.ts";
import { papers } from "../papers.ts";
import { defineUnit } from "../unit.ts";

export const weightedSubtracter = defineUnit({
  id: "ext-weighted-sub",
  summary: "weighted subtracter on a diminished-1 core, after the manner of vergos2008-weighted",
  paper: papers.unifyingApproach,
  provenance: "extension",
  op: "sub",
  form: "2^n+1",
  operands: ["weighted", "weighted"],
  result: "weighted",
  options: { core: invertedCores },
  build(gates, [a, b], { n, core }) {
    // Modulo 2^n+1, A - B = low(A) + ~low(B) + 2 - a[n] + b[n], and the two adders supply the 2. When a[n] is set,
    // low(A) is zero and is replaced by all ones, which is -2; a third row then holds a[n] + b[n].
    const [u, y] = gates.block("carry-save row", () => {
      const minuend = low(a).map((wire) => gates.or(wire, top(a)));
      const correction = [gates.xor(top(a), top(b)), gates.and(top(a), top(b)), ...filled(n - 2, ZERO)];
      return carrySave(gates, minuend, complement(low(b)), correction, "inverted");
    });
    return gates.block("final adder", () => augmentedAdd(gates, u, y, core));
  },
});
