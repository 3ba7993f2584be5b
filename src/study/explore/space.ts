import type { ChannelStep, ConverterStep } from "../../../isa/instructions.ts";
import { channelDesign, converterDesigns } from "../../machine/datapath.ts";
import { type Circuit, type CircuitCache, circuitOf, type Machine, unitsOf } from "../../machine/machine.ts";
import type { ModuliSet } from "../../machine/moduli-set.ts";
import { type Plan, planUnits, unfusedMac } from "../../machine/unit-choice.ts";
import { type Form, type Modulus, spellModulus } from "../../math/moduli.ts";
import type { Timing } from "../../netlist/cost.ts";
import { InputError } from "../../support/errors.ts";
import { catalogue } from "../../units/catalogue.ts";
import { type ChannelEncodingName, encodingsFor } from "../../units/encodings.ts";
import { defaultEncoding } from "../../units/instances.ts";
import { spellChoice } from "../../units/options.ts";
import { optionCombinations, type Unit } from "../../units/unit.ts";

export type UnitOp = ChannelStep | ConverterStep;

/** Which of a unit's options to try: none but its defaults, each changed alone, or all combinations. */
export type OptionDepth = "none" | "each" | "all";

/** The designs to search on a set. */
export interface Space {
  readonly options: OptionDepth;
  /** The ids of the units to try besides the defaults. Without it, all. */
  readonly units?: readonly string[];
  /** The encodings to try besides the defaults. Without it, all. */
  readonly encodings?: readonly ChannelEncodingName[];
  /** Without it, `clockTargets`. */
  readonly clocks?: readonly number[];
  /** At each clock, an operation may take this many stages more than the fewest that its units allow. */
  readonly spareStages: number;
  readonly timing?: Timing;
  readonly forwarding?: boolean;
}

/** A unit that could fill one place in the machine. */
export interface Candidate {
  /** As `--unit` spells it. */
  readonly choice: string;
  readonly isDefault: boolean;
  /** The circuit that a machine builds for stages of this length. */
  circuit(budget: number): Circuit;
}

/** With so few combinations, all are tried. That covers every unit of the binary baseline. */
const fewCombinations = 8;

function variantsOf(unit: Unit, depth: OptionDepth): string[] {
  const all = optionCombinations(unit);
  const most = depth === "none" ? 0 : depth === "each" && all.length > fewCombinations ? 1 : Number.POSITIVE_INFINITY;
  return all
    .filter((options) => Object.keys(options).filter((name) => options[name] !== all[0][name]).length <= most)
    .map((options) => spellChoice(unit, options));
}

/** 2^n±j and 2^2n+1 are one modulus. Each keeps to its own multipliers, or the two families would be the same. */
function suits(unit: Unit, { form }: Modulus): boolean {
  if (unit.scope === "set") return true;
  if (form === "complex")
    return unit.form === form || (unit.op !== "mul" && unit.op !== "mac" && ["2^n+1", "any"].includes(unit.form));
  return unit.form === form || unit.form === "any";
}

function encodingsToTry(modulus: Modulus, space: Space): ChannelEncodingName[] {
  const isNative = (name: ChannelEncodingName): boolean => (name === "stored") === (modulus.form === "complex");
  const others = encodingsFor(modulus.value).filter(
    (name) => isNative(name) && (space.encodings?.includes(name) ?? true),
  );
  return [...new Set([defaultEncoding(modulus), ...others])];
}

/** What each channel stores, in every combination in which channels of one form store the same. */
export function encodingPlans({ moduli }: ModuliSet, space: Space): ChannelEncodingName[][] {
  const examples = [...new Map(moduli.map((modulus) => [modulus.form, modulus])).values()];
  return examples
    .reduce<Partial<Record<Form, ChannelEncodingName>>[]>(
      (plans, modulus) =>
        plans.flatMap((plan) => encodingsToTry(modulus, space).map((name) => ({ ...plan, [modulus.form]: name }))),
      [{}],
    )
    .map((plan) => moduli.map(({ form }) => plan[form] as ChannelEncodingName));
}

/** The choices that `--encoding` needs to give these encodings. */
export function encodingChoices({ moduli }: ModuliSet, stored: readonly ChannelEncodingName[]): string[] {
  return moduli.flatMap((modulus, channel) =>
    stored[channel] === defaultEncoding(modulus) ? [] : [`${prefixOf(modulus)}=${stored[channel]}`],
  );
}

function prefixOf(modulus: Modulus): string {
  return modulus.form === "complex" ? `2^${2 * modulus.n}+1` : spellModulus(modulus);
}

/** The machine's own clock, and whole numbers from the shortest possible to one that pipelines none of its units. */
export function clockTargets(machine: Machine): number[] {
  const { scalarAdderDelay, registerOverhead, clock } = machine;
  const longest = Math.ceil(Math.max(...unitsOf(machine).map(({ path }) => path.delay)) + registerOverhead);
  const targets = [clock, Math.max(clock, longest)];
  // Past its own clock, a design gains only by simpler circuits, so the steps can widen.
  for (let target = Math.ceil(scalarAdderDelay + registerOverhead); target < longest; ) {
    targets.push(target);
    target += target <= clock ? Math.ceil(target / 50) : Math.ceil(target / 16);
  }
  return [...new Set(targets)].sort((a, b) => a - b);
}

/** The candidates for each place in a machine of one set. A channel's are shared by all plans that store the same there. */
export class Candidates {
  private readonly known = new Map<string, readonly Candidate[]>();

  constructor(
    private readonly set: ModuliSet,
    private readonly space: Space,
    private readonly used: ReadonlySet<UnitOp>,
    private readonly cache: CircuitCache,
  ) {}

  /** The places that do an operation in lockstep: one in each channel, or one converter. */
  placesFor(op: UnitOp, stored: readonly ChannelEncodingName[]): (readonly Candidate[])[] {
    if (op === "rev" || op === "shift" || op === "cmp")
      return [this.remembered(`${op} ${op === "rev" && stored}`, () => this.converters(op, stored))];
    return stored.map((encoding, channel) =>
      this.remembered(`${op} ${channel} ${encoding}`, () => this.inChannel(op, stored, channel)),
    );
  }

  private remembered(key: string, make: () => Candidate[]): readonly Candidate[] {
    const candidates = this.known.get(key) ?? make();
    this.known.set(key, candidates);
    return candidates;
  }

  private converters(op: ConverterStep, stored: readonly ChannelEncodingName[]): Candidate[] {
    const plans = this.plans(stored, this.used.has(op) ? this.choicesFor(op) : []);
    return distinct(
      plans.map((plan, index) => {
        const circuit = circuitOf(converterDesigns(this.set, stored, plan)[op], this.timing, this.cache);
        return { choice: circuit.id, isDefault: index === 0, circuit: () => circuit };
      }),
    );
  }

  /** The default first. An operation that the program does not use has no other. */
  inChannel(op: ChannelStep, stored: readonly ChannelEncodingName[], channel: number): Candidate[] {
    const { set, timing, cache } = this;
    const prefix = prefixOf(set.moduli[channel]);
    const [usual] = this.plans(stored, []);
    // A multiplier followed by an adder would tie three places together, so a fused MAC always takes its place.
    const isUnfused = op === "mac" && usual.channels[channel].mac === unfusedMac;
    const isSearched = this.used.has(op);
    const choices = isSearched || isUnfused ? this.choicesFor(op, set.moduli[channel], isUnfused) : [];
    const plans = this.plans(
      stored,
      choices.map((choice) => `${prefix}=${choice}`),
    ).slice(isUnfused ? 1 : 0);
    return distinct(
      (isSearched ? plans : plans.slice(0, 1)).map((plan, index) => {
        const layout = { set, channel, encoding: stored[channel], plan: plan.channels[channel] };
        const plain = circuitOf(channelDesign(layout, op), timing, cache);
        let retimed: Circuit | undefined;
        const circuit = (budget: number): Circuit => {
          if (op !== "mac" || plain.path.delay <= budget) return plain;
          retimed ??= circuitOf(channelDesign(layout, op, true), timing, cache);
          return retimed;
        };
        return { choice: `${prefix}=${plain.id}`, isDefault: index === 0 && !isUnfused, circuit };
      }),
    );
  }

  private get timing(): Timing {
    return this.space.timing ?? "unit";
  }

  private choicesFor(op: UnitOp, modulus?: Modulus, anyUnit = false): string[] {
    return catalogue
      .filter((unit) => unit.op === op && (modulus === undefined || suits(unit, modulus)))
      .filter(({ id }) => anyUnit || (this.space.units?.includes(id) ?? true))
      .flatMap((unit) => variantsOf(unit, this.space.options));
  }

  /** The default plan, and then one for each choice that fits. */
  private plans(stored: readonly ChannelEncodingName[], choices: readonly string[]): Plan[] {
    return [[], ...choices.map((choice) => [choice])].flatMap((chosen) => {
      try {
        return [planUnits(this.set, stored, chosen)];
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  }
}

function distinct(candidates: readonly Candidate[]): Candidate[] {
  return candidates.filter(({ choice }, index) => candidates.findIndex((other) => other.choice === choice) === index);
}
