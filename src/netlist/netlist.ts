export const gateKinds = ["zero", "one", "input", "not", "and", "or", "nand", "nor", "xor", "xnor", "mux"] as const;
export type GateKind = (typeof gateKinds)[number];

/** The numbers under which `Netlist.kind` stores the kinds. */
export const Kind = {
  zero: 0,
  one: 1,
  input: 2,
  not: 3,
  and: 4,
  or: 5,
  nand: 6,
  nor: 7,
  xor: 8,
  xnor: 9,
  mux: 10,
} as const satisfies Record<GateKind, number>;

/** Node numbers, least significant bit first. */
export interface Port {
  readonly name: string;
  readonly nodes: readonly number[];
}

export interface Block {
  /** Nested blocks read "outer / inner". */
  readonly name: string;
  /** An adapter fits a circuit to its surroundings, and is reported apart from the circuit itself. */
  readonly adapter: boolean;
}

/**
 * A combinational circuit. Nodes 0 and 1 are the constants, the input bits follow, and every gate comes after the
 * nodes it reads. Gate i reads `a[i]`, then `b[i]`, then `c[i]`, as far as its kind needs; a mux is `c ? a : b`.
 */
export interface Netlist {
  readonly kind: Uint8Array;
  readonly a: Int32Array;
  readonly b: Int32Array;
  readonly c: Int32Array;
  /** An index into `blocks` for each node. */
  readonly block: Uint16Array;
  readonly blocks: readonly Block[];
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

/** Whether a node has a cost. Inverters have none: a technology mapper absorbs them into their neighbours. */
export function isGate(kind: number): boolean {
  return kind > Kind.not;
}

export function faninCount(kind: number): number {
  return kind < Kind.not ? 0 : kind === Kind.not ? 1 : kind === Kind.mux ? 3 : 2;
}

/** The node that drives input `pin` of a gate. */
export function fanin(netlist: Netlist, node: number, pin: number): number {
  return (pin === 0 ? netlist.a : pin === 1 ? netlist.b : netlist.c)[node];
}

/** The numbers of all nodes that are gates. */
export function gatesOf(netlist: Netlist): number[] {
  return [...netlist.kind.keys()].filter((node) => isGate(netlist.kind[node]));
}

/** A copy in which one gate's output is stuck at a constant. */
export function withStuckGate(netlist: Netlist, gate: number, value: 0 | 1): Netlist {
  if (!isGate(netlist.kind[gate])) throw new RangeError(`node ${gate} is not a gate of this netlist`);
  return { ...netlist, kind: netlist.kind.with(gate, value === 0 ? Kind.zero : Kind.one) };
}
