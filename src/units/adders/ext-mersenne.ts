import { complement } from "../../netlist/wires.ts";
import { endAroundAdd, endAroundCores } from "../blocks/adders.ts";
import { defineUnit } from "../unit.ts";

const mersenne = {
  provenance: "extension",
  form: "2^n-1",
  operands: ["double-zero", "double-zero"],
  result: "double-zero",
  options: { core: endAroundCores },
} as const;

export const mersenneAdder = defineUnit({
  ...mersenne,
  id: "ext-mersenne-add",
  summary: "end-around-carry prefix adder",
  op: "add",
  build: (gates, [a, b], { core }) => gates.block("adder", () => endAroundAdd(gates, a, b, core)),
});

export const mersenneSubtracter = defineUnit({
  ...mersenne,
  id: "ext-mersenne-sub",
  summary: "end-around-carry prefix adder on the one's complement",
  op: "sub",
  build: (gates, [a, b], { core }) => gates.block("adder", () => endAroundAdd(gates, a, complement(b), core)),
});
