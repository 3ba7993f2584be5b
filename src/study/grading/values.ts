import type { AssembleOptions, InputData, InputDeclaration } from "../../asm/program.ts";
import { Random } from "../../math/random.ts";
import { readInline, readSignal } from "../../signal/read.ts";
import { InputError } from "../../support/errors.ts";
import type { InputSpec } from "./spec.ts";

/** A seed for one buffer of one case. It depends on names and not on order, so adding a case changes no other. */
export function seedOf(seed: number, ...names: readonly string[]): number {
  return [...names.join("\n")].reduce((state, letter) => new Random(state ^ letter.charCodeAt(0)).word(), seed);
}

export function valuesOf(spec: InputSpec, seed: number, read: (path: string) => Uint8Array): InputData {
  const { values, hex, file, random, bits, min, max } = spec;
  if ([values, hex, file, random].filter((source) => source !== undefined).length !== 1)
    throw new InputError("give exactly one of a list, random, file and hex");
  if (random === undefined && (bits ?? min ?? max) !== undefined)
    throw new InputError("bits, min and max go only with random");
  if (values !== undefined) return { values: Int32Array.from(values), fractionBits: 0 };
  if (random === undefined) {
    const { tracks, fractionBits } =
      file === undefined
        ? readInline("hex", `hex:${hex}`, { type: "byte" })
        : readSignal({ name: file, bytes: read(file) }, { type: "word" });
    return { values: tracks[0], fractionBits };
  }

  const half = 2 ** ((bits ?? 16) - 1);
  const [least, greatest] = [min ?? -half, max ?? half - 1];
  if (least > greatest) throw new InputError(`there is no value from ${least} to ${greatest}`);
  const source = new Random(seed);
  return {
    values: Int32Array.from({ length: random }, () => least + source.index(greatest - least + 1)),
    fractionBits: 0,
  };
}

/** Hands inputs to the assembler. A buffer that is declared too narrow for its values is refused, never truncated. */
export function readersOf(inputs: ReadonlyMap<string, InputData>): AssembleOptions["inputs"] {
  const reader =
    ({ values, fractionBits }: InputData) =>
    ({ name, type }: InputDeclaration): InputData => {
      if (type === "word") return { values: Int32Array.from(values), fractionBits };
      if (values.every((value) => value >= 0 && value < 256)) return { values: Uint8Array.from(values), fractionBits };
      throw new InputError(`input ${name} is declared as bytes, but its values are words`);
    };
  return new Map([...inputs].map(([name, data]) => [name, reader(data)]));
}
