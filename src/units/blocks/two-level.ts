import type { Gates } from "../../netlist/builder.ts";
import type { Wire, Word } from "../../netlist/wires.ts";

/** Two-level logic, as papers print it: the OR of the terms, each the AND of its wires. */
export function sumOfProducts(gates: Gates, ...terms: readonly Word[]): Wire {
  return gates.any(...terms.map((term) => gates.all(...term)));
}
