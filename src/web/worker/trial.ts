import { portTypesOf, type SharedOp, sideOf, unitKinds } from "../../../isa/unit-kinds.ts";
import { type Bits, isWordOf, probe } from "../../debug/explain.ts";
import { computationOf, inputsOf, resultOf, type UnitInput, valueAtInput } from "../../debug/unit-work.ts";
import type { Machine, MachineUnit } from "../../machine/machine.ts";
import { settingValues } from "../../machine/shared-designs.ts";
import { centred, indices, pow2, signedBits } from "../../math/integers.ts";
import { evaluate } from "../../netlist/evaluate.ts";
import { equationOf } from "../../report/datapath/equations.ts";
import { outlineOf } from "../../report/datapath/outline.ts";
import { bitsText } from "../../report/inspection.ts";
import { fieldsOf, resultPortsOf } from "../../sim/engines/netlist-engine.ts";
import { InputError } from "../../support/errors.ts";
import { integerArgument } from "../../support/integer-text.ts";
import { counted, grouped, listed } from "../../support/words.ts";
import { encodings } from "../../units/encodings.ts";

/** One set of operands put through a unit, with the value on every wire. */

export interface Operands {
  /** The bits at each input, if the unit is at work in a run. */
  readonly codes?: readonly bigint[];
  /** By an input's name, a number that replaces them. */
  readonly typed: Readonly<Record<string, string>>;
}

export interface PortValue {
  readonly name: string;
  readonly label: string;
  readonly value: bigint;
  readonly bits: string;
}

export interface Trial {
  readonly equation: string;
  readonly inputs: readonly PortValue[];
  readonly outputs: readonly PortValue[];
  /** By block, the words that it hands on. */
  readonly words: ReadonlyMap<string, readonly { readonly name: string; readonly bits: string }[]>;
  /** "0" or "1" for each node of the netlist. */
  readonly levels: string;
}

/** The only values that a setting can have, where the circuit was built for some. */
function allowedAt(machine: Machine, { op, channel }: MachineUnit, { port }: UnitInput): readonly number[] | undefined {
  if (channel !== undefined || portTypesOf(op)[port] !== "setting") return undefined;
  return settingValues(machine.plan, op as SharedOp, Object.keys(unitKinds[op].ports)[port]);
}

function codeFor(machine: Machine, unit: MachineUnit, input: UnitInput, index: number, value: bigint): bigint {
  const { name, nodes } = unit.netlist.inputs[index];
  const refuse = (takes: string): never => {
    throw new InputError(`the input ${name} cannot take ${grouped(value)}`, `it takes ${takes}`);
  };
  const within = (least: bigint, beyond: bigint): bigint =>
    value >= least && value < beyond ? value : refuse(`${grouped(least)} to ${grouped(beyond - 1n)}`);
  const type = portTypesOf(unit.op)[input.port];
  const allowed = allowedAt(machine, unit, input);
  if (allowed !== undefined) {
    const choices = allowed.length > 8 ? `${Math.min(...allowed)} to ${Math.max(...allowed)}` : listed(allowed, "or");
    return allowed.includes(Number(value)) ? value : refuse(choices);
  }
  if (type === "setting") return within(0n, pow2(nodes.length));
  if (input.channel === undefined) return within(-pow2(nodes.length - 1), pow2(nodes.length - 1));

  const { encoding, modulus } = machine.channels[input.channel];
  const [code] = encodings[encoding].codes(within(0n, modulus.value), modulus.value);
  const side = input.isStored ? input.port : sideOf(type);
  const factorBits = side === undefined ? undefined : machine.set.operandBits?.[side];
  if (factorBits !== undefined && signedBits(centred(value, modulus.value)) > factorBits)
    refuse(`a signed factor of ${factorBits} bits`);
  return input.isStored ? (machine.array?.forms[input.channel].stored(code, input.port) ?? code) : code;
}

/** A block that hands on loose bits, each with a weight of its own, has too many to list. */
function wordsOf(block: string, all: readonly Bits[]): { name: string; bits: string }[] {
  const own = all.filter((word) => isWordOf(block, word));
  if (own.length > 0 && own.every(({ name }) => name.endsWith("]: wire")))
    return [{ name: counted(own.length, "weighted bit"), bits: "" }];
  return own.map((word) => ({ name: word.name.slice(block.length).replace(/^:? /, ""), bits: bitsText(word) }));
}

export function trialOf(machine: Machine, unit: MachineUnit, { codes: live, typed }: Operands): Trial {
  const { netlist, op, channel } = unit;
  const { channels } = outlineOf(machine);
  const inputs = inputsOf(machine, unit);
  const codes = inputs.map((input, index) => {
    const { name } = netlist.inputs[index];
    const text = Object.hasOwn(typed, name) ? typed[name].trim() : "";
    if (text !== "") return codeFor(machine, unit, input, index, integerArgument(text, `the input ${name}`));
    return live?.[index] ?? codeFor(machine, unit, input, index, BigInt(allowedAt(machine, unit, input)?.[0] ?? 0));
  });
  const result = resultOf(unit, codes);
  const computation = computationOf(machine, { unit, inputs: codes, result });
  const [, ...words] = probe(unit, codes);
  const everyNode = { name: "all", nodes: indices(netlist.kind.length).reverse() };
  const [levels] = evaluate({ ...netlist, outputs: [everyNode] }, codes);
  return {
    equation: equationOf(op, computation, channel === undefined ? undefined : channels[channel].name),
    inputs: inputs.map((input, index) => {
      const { name, nodes } = netlist.inputs[index];
      const isOneOfMany = channel === undefined && input.channel !== undefined;
      return {
        name,
        label: isOneOfMany
          ? `${Object.keys(unitKinds[op].ports)[input.port]} mod ${channels[input.channel].name}`
          : name,
        value: valueAtInput(machine, input, codes[index]),
        bits: bitsText({ code: BigInt.asUintN(nodes.length, codes[index]), width: nodes.length }),
      };
    }),
    outputs: fieldsOf(unit, result).map((code, port) => {
      const { name, nodes } = resultPortsOf(unit)[port];
      return { name, label: name, value: computation.result[port], bits: bitsText({ code, width: nodes.length }) };
    }),
    words: new Map(netlist.blocks.map(({ name }) => [name, wordsOf(name, words)])),
    levels: levels.toString(2).padStart(netlist.kind.length, "0"),
  };
}
