import { isGate, Kind, type Netlist } from "../netlist.ts";

/** A literal is twice a node's number, plus 1 if it is inverted. Node 0 is the constant 0. */
export type Literal = number;

/**
 * Looks through a netlist's inverters, at what its gates compute. Every run asks this about every gate before V8 has
 * warmed up, so it answers from tables.
 */
export class Logic {
  /** For each node, the input, gate or constant that it is, or is the inverse of. */
  readonly literals: Int32Array;
  /** For each gate, its first two inputs. Those of an OR are inverted, since its inverse is their AND. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** For each node, the literal that is the AND of `left` and `right`, or their XOR. Otherwise -1. */
  readonly ands: Int32Array;
  readonly xors: Int32Array;
  /** For each node, how many gates and output bits read it, and the last XOR to do so. */
  readonly fanOut: Int32Array;
  readonly xorReader: Int32Array;

  constructor({ kind, a, b, c, outputs }: Netlist) {
    const table = (): Int32Array => new Int32Array(kind.length);
    const [literals, left, right, fanOut, xorReader] = [table(), table(), table(), table(), table()];
    const [ands, xors] = [table().fill(-1), table().fill(-1)];
    for (let node = 0; node < kind.length; node++) {
      const gate = kind[node];
      literals[node] = gate === Kind.not ? literals[a[node]] ^ 1 : gate < Kind.input ? gate : 2 * node;
      if (!isGate(gate)) continue;
      const dual = Number(gate === Kind.or || gate === Kind.nor);
      left[node] = literals[a[node]] ^ dual;
      right[node] = literals[b[node]] ^ dual;
      fanOut[left[node] >> 1]++;
      fanOut[right[node] >> 1]++;
      if (gate === Kind.mux) fanOut[literals[c[node]] >> 1]++;
      else if (gate < Kind.xor) ands[node] = 2 * node + Number(gate === Kind.nand || gate === Kind.or);
      else {
        xors[node] = 2 * node + Number(gate === Kind.xnor);
        xorReader[left[node] >> 1] = xorReader[right[node] >> 1] = node;
      }
    }
    for (const { nodes } of outputs) for (const node of nodes) fanOut[literals[node] >> 1]++;
    [this.literals, this.left, this.right, this.ands, this.xors] = [literals, left, right, ands, xors];
    [this.fanOut, this.xorReader] = [fanOut, xorReader];
  }

  isAnd(literal: Literal): boolean {
    return this.ands[literal >> 1] === literal;
  }

  /** The literal of a node that is `a` XOR `b`, or -1 if the node is no XOR of those two. */
  xorAt(node: number, a: Literal, b: Literal): Literal {
    const left = this.left[node];
    const right = this.right[node];
    const hasBoth = ((left ^ a) | (right ^ b)) >> 1 === 0 || ((left ^ b) | (right ^ a)) >> 1 === 0;
    return this.xors[node] >= 0 && hasBoth ? this.xors[node] ^ ((left ^ right ^ a ^ b) & 1) : -1;
  }

  /** True only if the two are never both 1. It looks through so many levels of ANDs for a literal and its inverse. */
  excludeEachOther(first: Literal, second: Literal, levels = 3): boolean {
    if (first === (second ^ 1)) return true;
    if (levels === 0) return false;
    return this.hasFactorAgainst(first, second, levels - 1) || this.hasFactorAgainst(second, first, levels - 1);
  }

  private hasFactorAgainst(and: Literal, other: Literal, levels: number): boolean {
    return (
      this.isAnd(and) &&
      (this.excludeEachOther(this.left[and >> 1], other, levels) ||
        this.excludeEachOther(this.right[and >> 1], other, levels))
    );
  }
}
