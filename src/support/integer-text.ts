import { InputError } from "./errors.ts";
import { quoted } from "./words.ts";

/** An integer in decimal, hexadecimal or binary. Undefined if the text is not one. */
function integerOf(text: string): bigint | undefined {
  const [, sign, digits] = /^([-+\u2212]?)(0x[\da-f]+|0b[01]+|\d+)$/i.exec(text.trim().replaceAll("_", "")) ?? [];
  return digits === undefined ? undefined : (sign === "" || sign === "+" ? 1n : -1n) * BigInt(digits);
}

export function integerArgument(text: string, what: string): bigint {
  const value = integerOf(text);
  if (value === undefined) throw new InputError(`${what} must be an integer, not ${quoted(text)}`);
  return value;
}
