import { isOwnChannel, type PortType, sideOf } from "../../../isa/unit-kinds.ts";
import { type Blueprint, forwardWidth } from "../../machine/blueprint.ts";
import type { ModuliSet } from "../../machine/moduli-set.ts";
import { centred } from "../../math/integers.ts";
import { crtWeights } from "../../math/moduli.ts";
import { type Allocator, Arena } from "../../wasm/arena.ts";
import { Engine } from "../core/engine.ts";
import { type Exact, ExactArray, exact, exactIntegers, isSmall, lowWord, modulo, shiftedDown } from "../core/exact.ts";
import {
  allChannels,
  constantCount,
  type FlowStep,
  firstAccumulator,
  firstConstant,
  firstOperand,
  type WordResult,
} from "../core/flow.ts";
import { LaneDot, longestLaneDot } from "./lane-dot.ts";
import { type OverflowChecker, tooWideToConvert } from "./overflow-checker.ts";

/** A slot that was written one channel at a time has residues, but no value of its own. This stands in its place. */
export const split = Number.POSITIVE_INFINITY;

/**
 * Plain integer arithmetic on the exact values, from which residues follow. It is an engine by itself, and beside the
 * gates it is what knows when a value has left the range.
 */
export class WordEngine extends Engine {
  readonly values: ExactArray;
  /** For a split slot, by slot and then channel. */
  readonly residues: ExactArray;
  readonly moduli: Exact[];
  private readonly weights: bigint[];
  /** Whether the multipliers take narrow factors, as those of the binary baseline do. */
  readonly isNarrow: boolean;
  /** The forward converters take words from minus this up to just below it. */
  readonly wordBound: number;
  private readonly set: ModuliSet;
  private readonly operands: Exact[] = [0, 0, 0, 0];
  /** A short cut, which needs WebAssembly. */
  private readonly inLanes: LaneDot | undefined;

  constructor(
    private readonly blueprint: Blueprint,
    slots: number,
    readonly overflowChecker: OverflowChecker,
    arena: Allocator,
  ) {
    super(blueprint.lanes);
    const { set } = blueprint;
    this.set = set;
    this.wordBound = 2 ** (forwardWidth(blueprint) - 1);
    this.values = new ExactArray(arena.doubles(slots));
    if (arena instanceof Arena && blueprint.lanes > 0)
      this.inLanes = new LaneDot(this.values.doubles, blueprint.lanes, arena);
    this.residues = new ExactArray(arena.doubles(slots * set.moduli.length));
    for (let value = 0; value < constantCount; value++) this.values.set(firstConstant + value, value);
    this.moduli = set.moduli.map(({ value }) => exact(value));
    this.weights = crtWeights(set.moduli);
    this.isNarrow = set.operandBits !== undefined;
  }

  /** The exact value of a slot; for one written channel by channel, the signed value its residues stand for. */
  valueAt(slot: number): Exact {
    return this.isSplit(slot) ? this.joined(slot) : this.values.at(slot);
  }

  residueAt(slot: number, channel: number): Exact {
    const { moduli } = this;
    return this.isSplit(slot)
      ? this.residues.at(slot * moduli.length + channel)
      : modulo(this.values.at(slot), moduli[channel]);
  }

  /** `partials` gets each running total, from index `at`. */
  dot(d: number, a: number, b: number, count: number, partials?: Float64Array, at = 0): number {
    const values = this.values.doubles;
    const usable = this.isNarrow ? this.unremarkableFactors(a, b, count) : count;
    let total = values[d];
    let done = 0;
    for (; done < usable && isSmall(total); done++) {
      const next = total + values[a + done] * values[b + done];
      if (!isSmall(next)) break;
      total = next;
      if (partials !== undefined) partials[at + done] = total;
    }
    values[d] = total;
    return done;
  }

  laneDot(a: number, b: number, wanted: number): number {
    const most = Math.min(wanted, longestLaneDot);
    const count = this.isNarrow ? this.unremarkableFactors(a, b, most) : most;
    return count > 0 && this.inLanes?.run(a, b, count) ? count : 0;
  }

  protected override takeAsModular(slot: number): void {
    if (!this.isSplit(slot)) this.split(slot);
  }

  protected override shiftIn(slot: number): void {
    const values = this.values.doubles;
    const end = firstOperand + this.lanes;
    let sum = values[slot];
    for (let register = firstOperand; register < end; register++) sum += values[register];
    if (Number.isNaN(sum)) super.shiftIn(slot);
    else values.copyWithin(firstOperand, firstOperand + 1, end)[end - 1] = values[slot];
  }

  protected override applyInLanes(step: FlowStep, slots: readonly number[]): void {
    const values = this.values.doubles;
    for (let lane = 0; lane < this.lanes; lane++) {
      const [operand, accumulator] = [firstOperand + lane, firstAccumulator + lane];
      const total = values[accumulator] + values[slots[0]] * values[operand];
      if (isSmall(total) && isSmall(values[accumulator])) values[accumulator] = total;
      else this.apply(step, [slots[0], operand, accumulator, slots[3]], accumulator);
    }
  }

  protected write(slot: number, word: number): void {
    if (word < -this.wordBound || word >= this.wordBound) throw tooWideToConvert(word, forwardWidth(this.blueprint));
    this.values.doubles[slot] = word;
  }

  protected copy(to: number, from: number): void {
    const { values, residues } = this;
    const { length } = this.moduli;
    if (Number.isFinite(values.doubles[from])) values.doubles[to] = values.doubles[from];
    else values.set(to, values.at(from));
    if (!this.isSplit(from)) return;
    for (let channel = 0; channel < length; channel++)
      residues.set(to * length + channel, residues.at(from * length + channel));
  }

  protected read({ slot, offset, fit }: WordResult): number {
    const value = offset === 0 ? this.values.at(slot) : shiftedDown(this.values.at(slot), offset);
    return fit === undefined ? lowWord(value) : this.overflowChecker.word(value, fit.signed, fit.help);
  }

  protected apply(step: FlowStep, slots: readonly number[], result: number): void {
    const { kind, ports, channel } = step;
    const { operands, moduli } = this;
    // The commonest step of all is a dot product of one.
    const isMac = step.op === "mac" && channel === allChannels && slots[2] === result;
    if (isMac && this.dot(result, slots[0], slots[1], 1) === 1) return;
    for (let port = 0; port < ports.length; port++) operands[port] = this.operand(step, ports[port], slots[port]);
    const value = kind.reference(exactIntegers, operands[0], operands[1], operands[2], operands[3]);
    if (channel === allChannels) this.values.set(result, this.overflowChecker.tracked(value));
    else if (kind.result === "binary") this.values.set(result, modulo(value, moduli[channel]));
    else {
      if (!this.isSplit(result)) this.split(result);
      this.residues.set(result * moduli.length + channel, modulo(value, moduli[channel]));
    }
  }

  private operand({ channel, signed }: FlowStep, port: PortType, slot: number): Exact {
    const { overflowChecker, set } = this;
    if (port === "value") {
      const value = this.valueAt(slot);
      if (signed) return overflowChecker.signed(value);
      return overflowChecker.unsigned(this.isSplit(slot) ? modulo(value, exact(set.range)) : value);
    }
    const side = this.isNarrow ? sideOf(port) : undefined;
    if (side !== undefined) {
      // Such a machine has one channel, and its multiplier reads that channel's residues as signed values.
      const value = this.valueAt(slot);
      return overflowChecker.factor(channel === allChannels ? value : exact(centred(BigInt(value), set.range)), side);
    }
    const isResidue = channel !== allChannels && isOwnChannel(port);
    return isResidue ? this.residueAt(slot, channel) : this.valueAt(slot);
  }

  /** How many pairs of factors from `a` and `b` on the overflow checker need not see. */
  private unremarkableFactors(a: number, b: number, count: number): number {
    const values = this.values.doubles;
    const bounds = this.overflowChecker.factorBounds;
    const isWithin = (value: number, bound: number): boolean => value >= -bound && value < bound;
    let pairs = 0;
    while (pairs < count && isWithin(values[a + pairs], bounds[0]) && isWithin(values[b + pairs], bounds[1])) pairs++;
    return pairs;
  }

  private isSplit(slot: number): boolean {
    return this.values.doubles[slot] === split;
  }

  private split(slot: number): void {
    const { length } = this.moduli;
    for (let channel = 0; channel < length; channel++)
      this.residues.set(slot * length + channel, this.residueAt(slot, channel));
    this.values.set(slot, split);
  }

  private joined(slot: number): Exact {
    const sum = this.weights.reduce(
      (total, weight, channel) => total + weight * BigInt(this.residueAt(slot, channel)),
      0n,
    );
    return exact(centred(sum, this.set.range));
  }
}
