import { InputError } from "../../support/errors.ts";
import { listed, printable } from "../../support/words.ts";
import { type Assembly, within } from "../assembly.ts";
import { isTooWide } from "../evaluator.ts";
import type { Expression, Name } from "../expression.ts";
import type { OpenInput } from "../interface.ts";
import { placeOf } from "../limits.ts";
import { brief, Consequence, Problem } from "../problem.ts";
import type { ElementType, InputBuffer, InputData } from "../program.ts";
import { stringBytes } from "../tokens.ts";
import {
  type Command,
  type Handlers,
  messageOf,
  misuse,
  nameIn,
  oneOf,
  operandsAndSettings,
  operandsOf,
  tabulate,
} from "./operands.ts";

export const bufferDirectives: Handlers<"Buffers and parameters"> = {
  ".input": declareInput,
  ".example": extendExample,
  ".output": declareOutput,
  ".param": declareParameter,

  ".require"(assembly, command) {
    const [condition, ...pieces] = operandsOf(assembly, command, 2, Infinity);
    const [message, help] = splitAtHelp(command, pieces);
    if (assembly.constant(condition) !== 0n || assembly.refusal !== undefined) return;
    const place = `required at ${printable(placeOf(assembly.line))}`;
    const advice = help.length === 0 ? place : `${messageOf(assembly, help)} (${place})`;
    assembly.refuse(new InputError(messageOf(assembly, message), advice));
  },

  ".residues"(assembly, command) {
    const [first, size] = operandsOf(assembly, command, 2);
    const name = nameIn(command, first);
    const cells = assembly.count(size, "the number of cells");
    defineBlock(assembly, name, assembly.interface.placeResidues(name.name, cells), cells);
  },
};

const member = (name: Name, suffix: string): Name => ({ ...name, name: `${name.name}.${suffix}` });
const elementType = (operand: Expression): ElementType => oneOf(operand, ["word", "byte"], "an element type");

/** The pieces before `help=`, and those from there on. */
function splitAtHelp(command: Command, pieces: readonly Expression[]): [message: Expression[], help: Expression[]] {
  const [message, help]: Expression[][] = [[], []];
  for (const piece of pieces) {
    if (piece.kind === "option") {
      oneOf(piece.key, ["help"], "a setting of .require");
      if (help.length > 0) throw new Problem(piece, "help= is given twice");
      if (message.length === 0) throw misuse(command, piece, "the message comes before help=");
      help.push(piece.inner);
    } else (help.length > 0 ? help : message).push(piece);
  }
  return [message, help];
}

function defineBlock(assembly: Assembly, name: Name, address: number, length: number): void {
  assembly.define(name, { kind: "value", value: BigInt(address) });
  assembly.define(member(name, "len"), { kind: "value", value: BigInt(length) });
}

function declareInput(assembly: Assembly, command: Command): void {
  const [[first, type, flag], { bits }] = operandsAndSettings(assembly, command, [2, 3], ["bits"]);
  const name = nameIn(command, first);
  const declaration = {
    name: name.name,
    type: elementType(type),
    optional: flag !== undefined && oneOf(flag, ["optional"], "a flag of .input") === "optional",
    bits: bits && assembly.integer(bits, "bits=", 1, 32),
  };
  // Claiming the name first means that a second declaration never asks the caller again.
  const cell = assembly.define(name, { kind: "failed" });
  const given = assembly.options.inputs?.get(name.name)?.(declaration);
  const address = assembly.interface.placeBuffer(declaration.type, given?.values.length ?? 0);
  cell.meaning = { kind: "value", value: BigInt(address) };

  const place = printable(placeOf(assembly.line));
  const input: OpenInput = {
    declaration,
    address,
    example: [],
    exampleFraction: undefined,
    settled: undefined,
    settle: () => (input.settled ??= contents(assembly, input, given, place)),
  };
  assembly.interface.inputs.set(name.name, input);
  assembly.define(member(name, "len"), { kind: "lazy", settle: () => BigInt(input.settle().values.length) });
  assembly.define(member(name, "frac"), { kind: "lazy", settle: () => BigInt(input.settle().fractionBits) });
  if (!assembly.interface.usesExamples) input.settled = contents(assembly, input, given, place);
}

function contents(assembly: Assembly, input: OpenInput, given: InputData | undefined, place: string): InputBuffer {
  const { declaration, address, example, exampleFraction } = input;
  if (given !== undefined) {
    return { ...declaration, address, origin: "given", values: given.values, fractionBits: given.fractionBits };
  }
  const origin = exampleFraction === undefined ? "absent" : "example";
  if (origin === "absent" && !declaration.optional && !assembly.options.missingInputsAreEmpty) {
    const help = assembly.interface.usesExamples
      ? "the program has no .example for it"
      : "built-in examples are used only when no input at all is given";
    assembly.refuse(new InputError(`the input ${brief(declaration.name)} is required (${place}) but not given`, help));
  }
  const values = declaration.type === "word" ? Int32Array.from(example) : Uint8Array.from(example);
  return { ...declaration, address, origin, values, fractionBits: exampleFraction ?? 0 };
}

function inputNamed(assembly: Assembly, name: Name): OpenInput {
  const { inputs } = assembly.interface;
  const input = inputs.get(name.name);
  if (input !== undefined) return input;
  if (assembly.symbols.isExcused(name.name)) throw new Consequence();
  const help = inputs.size === 0 ? "declare it with .input" : `the inputs so far: ${listed([...inputs.keys()])}`;
  throw new Problem(name, `${brief(name.name)} is not an input declared above`, help);
}

function extendExample(assembly: Assembly, command: Command): void {
  if (!assembly.interface.usesExamples) return;
  const keys = ["count", "value", "frac"] as const;
  const [[first, ...values], { count, value, frac }] = operandsAndSettings(assembly, command, [1, Infinity], keys);
  const input = inputNamed(assembly, nameIn(command, first));
  const { name, type } = input.declaration;
  input.exampleFraction = frac ? assembly.integer(frac, "frac=", 0, 31) : (input.exampleFraction ?? 0);
  if (frac && type === "byte" && input.exampleFraction > 0) {
    throw new Problem(frac, `${brief(name)} is a byte buffer, which has no fraction bits`);
  }
  if ((count === undefined) !== (value === undefined)) {
    throw misuse(command, command.head, "count= and value= go together");
  }
  const [min, max] = type === "word" ? [-(2n ** 31n), 2n ** 31n - 1n] : [0n, 255n];
  const append = (element: bigint, operand: Expression): void => {
    assembly.budget.check("exampleElements", input.example.length + 1);
    input.example.push(Number(within(element, min, max, `an element of a ${type} buffer`, operand)));
  };
  for (const operand of values) {
    if (operand.kind !== "string") append(assembly.constant(operand), operand);
    else for (const byte of stringBytes(operand.token)) append(BigInt(byte), operand);
  }
  if (count !== undefined && value !== undefined) {
    const elements = assembly.count(count, "count=");
    assembly.budget.check("exampleElements", elements);
    tabulate(assembly, elements, [value], append);
  }
  if (input.settled !== undefined) {
    const help = `move it above the first use of ${name}.len and ${name}.frac`;
    assembly.overrule(new Problem(first, `this example comes after the size of ${brief(name)} was used`, help));
  }
}

function declareOutput(assembly: Assembly, command: Command): void {
  const [[first, second, size], settings] = operandsAndSettings(assembly, command, [3, 3], ["like"]);
  const [name, type] = [nameIn(command, first), elementType(second)];
  const like = settings.like && inputNamed(assembly, nameIn(command, settings.like)).declaration.name;
  const length = assembly.count(size, "a buffer's length");
  const address = assembly.interface.placeBuffer(type, length);
  defineBlock(assembly, name, address, length);
  assembly.interface.outputs.push({ name: name.name, type, address, length, like });
}

function declareParameter(assembly: Assembly, command: Command): void {
  const [[first, fallback], bounds] = operandsAndSettings(assembly, command, [2, 2], ["min", "max"]);
  const name = nameIn(command, first);
  const given = assembly.options.parameters?.get(name.name);
  const value = given ?? assembly.constant(fallback);
  const [min, max] = [bounds.min, bounds.max].map((bound) => bound && assembly.constant(bound));
  const cell = assembly.define(name, { kind: "failed" });
  if (isTooWide(value)) throw assembly.budget.exceeded("valueBits");
  assembly.interface.parameters.set(name.name, value);
  if (value >= (min ?? value) && value <= (max ?? value)) {
    cell.meaning = { kind: "value", value };
    return;
  }
  const range = max === undefined ? `at least ${min}` : min === undefined ? `at most ${max}` : `from ${min} to ${max}`;
  const subject = given === undefined ? "its default" : "it";
  const message = `the parameter ${brief(name.name)} must be ${range}, but ${subject} is ${brief(value)}`;
  if (assembly.refusal !== undefined) return;
  assembly.refuse(new InputError(message, `declared at ${printable(placeOf(assembly.line))}`));
}
