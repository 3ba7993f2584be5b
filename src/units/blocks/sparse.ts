import type { Gates } from "../../netlist/builder.ts";
import { not, type Wire, type Word, ZERO } from "../../netlist/wires.ts";
import { carryOperator, carryOut, cyclicGroup, doubledCarries, dualOf, type Group } from "./carries.ts";
import { prefixes, splitPoint } from "./prefix.ts";

/** Sparse inverted end-around-carry adders (Vergos and Dimitrakopoulos, 2012): a carry for every block of bits only. */

/** For each block, the groups from its lowest bit up to each of its bits. The top block may be short. */
function blockPrefixes(gates: Gates, bits: readonly Group[], size: number): Group[][] {
  return Array.from({ length: Math.ceil(bits.length / size) }, (_, block) =>
    prefixes("sklansky", bits.slice(block * size, (block + 1) * size), carryOperator(gates)),
  );
}

export function blockGroups(gates: Gates, bits: readonly Group[], size: number): Group[] {
  return blockPrefixes(gates, bits, size).map((groups) => groups[groups.length - 1]);
}

/** The carry into each block, from a second tree on the dual bit pairs. */
export function doubledBlockCarries(gates: Gates, bits: readonly Group[], size: number): Word {
  return doubledCarries(gates, blockGroups(gates, bits, size), blockGroups(gates, bits.map(dualOf), size));
}

/** A span that has wrapped. `t` is a carry that enters if nothing further round generates; `carry` is its value so far. */
interface GrayGroup extends Group {
  readonly t: Wire;
  readonly carry: Wire;
}

/** The carry into each block, from one tree with the paper's gray cells where a span wraps. */
export function grayBlockCarries(gates: Gates, bits: readonly Group[], size: number): Word {
  const columns = blockGroups(gates, bits, size);
  const plain = (from: number, length: number): Group => cyclicGroup(gates, columns, from, length);

  const wrapped = (from: number, length: number): GrayGroup => {
    if (length <= from + 1) {
      const group = plain(from, length);
      return { ...group, t: ZERO, carry: group.g };
    }
    const upper = splitPoint(length);
    if (from < upper) {
      const [vertical, lateral] = [wrapped(from, upper), plain(from - upper, length - upper)];
      const g = gates.or(vertical.g, vertical.t);
      const p = gates.and(vertical.p, not(lateral.g));
      return { g, p, t: gates.and(p, not(lateral.p)), carry: gates.or(g, p) };
    }
    // The paper passes only the carry sideways here. From eight blocks up that carry can still be provisional,
    // so this cell passes the whole group; with fewer blocks the extra gates are dead and go.
    const [vertical, lateral] = [plain(from, upper), wrapped(from - upper, length - upper)];
    return {
      ...carryOperator(gates)(vertical, lateral),
      t: gates.and(vertical.p, lateral.t),
      carry: carryOut(gates, vertical, lateral.carry),
    };
  };

  const count = columns.length;
  return columns.map((_, block) => (block === 0 ? not(plain(count - 1, count).g) : wrapped(block - 1, count).carry));
}

/** Carry-select blocks: each forms its sum bits for both carries-in, and the block's carry picks one. */
export function selectSums(gates: Gates, halves: Word, bits: readonly Group[], size: number, carries: Word): Word {
  const blocks = blockPrefixes(gates, bits, size);
  return halves.map((half, bit) => {
    const block = Math.floor(bit / size);
    if (bit % size === 0) return gates.xor(half, carries[block]);
    const { g, p } = blocks[block][(bit % size) - 1];
    return gates.mux(carries[block], gates.xor(half, gates.or(g, p)), gates.xor(half, g));
  });
}
