import { classify, type Modulus, modulusOfForm, spellModulus } from "../../math/moduli.ts";
import { InputError, LimitError } from "../../support/errors.ts";
import { lineAt } from "../../support/text.ts";
import { counted, listed, quoted, suggest } from "../../support/words.ts";
import { portName } from "../../units/circuits.ts";
import { type CustomCircuit, type CustomUnit, operandWidths } from "../../units/custom.ts";
import { encodings } from "../../units/encodings.ts";
import { checkEncodings } from "../custom-units.ts";
import { type Declaration, declarationMark, declarationOf, parseSettings, type Settings } from "./declaration.ts";
import type { Yosys } from "./yosys.ts";
import { netlistFromYosys, sourceFile, type VerilogSource, type YosysModule } from "./yosys-json.ts";

/** A user's Verilog, and what it is declared to be. */
export interface VerilogUnit {
  readonly id: string;
  readonly source: VerilogSource;
  readonly declaration: Declaration;
}

/** An escaped name, a string or a comment. Each hides the marks that would open another. */
const opaque = /\\\S+|"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** The text with its comments and strings blanked out, so that offsets stay. */
function codeOf(text: string): string {
  return text.replace(opaque, (piece) => (piece.startsWith("\\") ? piece : piece.replace(/./g, " ")));
}

/** More than the largest machine has. */
const mostDeclarations = 200;

/** Each declaration in the file. It speaks of the module that it is in, or else of the next. */
function declarationsIn({ name, text }: VerilogSource): Settings[] {
  const mark = new RegExp(`^//[ \\t]*${declarationMark}`);
  const found = [...text.matchAll(opaque)].filter(([piece]) => mark.test(piece));
  if (found.length > mostDeclarations) throw new LimitError(`${name} declares more than ${mostDeclarations} units`);
  const bounds = [...codeOf(text).matchAll(/\bmodule\s+(?:\\(\S+)|([A-Za-z_][\w$]*))|\bendmodule\b/g)];
  return found.map(({ 0: comment, index }) => {
    const place = `${name}:${lineAt(text, index)}`;
    const next = bounds.findIndex((bound) => bound.index > index);
    const head: RegExpMatchArray | undefined = bounds[bounds[next]?.[0] === "endmodule" ? next - 1 : next];
    const module = head?.[1] ?? head?.[2];
    return new Map([
      ...(module ? [["module", { text: module, place }] as const] : []),
      ...parseSettings(comment.replace(mark, ""), place),
    ]);
  });
}

/** Reads what the file and then `settings`, from the command line, say about the circuit. */
export function declareVerilog(id: string, file: VerilogSource, settings: string): VerilogUnit {
  // Yosys takes no lone CR for a line end, so a comment would run to the end of such a file.
  const source = { ...file, text: file.text.replace(/\r(?!\n)/g, "\n") };
  const reach = /`include|\$readmem[bh]/.exec(codeOf(source.text));
  if (reach !== null) {
    throw new InputError(
      `${source.name}:${lineAt(source.text, reach.index)}: ${reach[0]} would read another file`,
      "a unit is one file; put the modules that it uses in it",
    );
  }
  const given = parseSettings(settings, source.name);
  const wanted = given.get("module")?.text;
  const written = declarationsIn(source).filter((one) => wanted === undefined || one.get("module")?.text === wanted);
  if (written.length > 1) {
    throw new InputError(
      `${source.name} declares ${written.length} units`,
      `choose one, as in ${source.name}:module=${written[0].get("module")?.text ?? "NAME"}`,
    );
  }
  return { id, source, declaration: declarationOf(new Map([...(written[0] ?? []), ...given]), source.name) };
}

/** The modulus as the declared unit sees it, if the unit can serve that modulus. */
export function servedModulus({ modulus: declared }: Declaration, value: bigint): Modulus | undefined {
  if (typeof declared !== "string") return declared.value === value ? declared : undefined;
  const modulus = classify(value);
  if (declared !== "complex") return modulus.form === declared ? modulus : undefined;
  return modulus.form === "2^n+1" && modulus.n % 2 === 0 ? modulusOfForm("complex", modulus.n / 2) : undefined;
}

type Modules = ReadonlyMap<string, YosysModule>;

class Importer {
  constructor(
    private readonly unit: VerilogUnit,
    private readonly yosys: Yosys,
  ) {}

  /** The module that is the unit, and the name of its parameter n if it must have one. */
  async top(): Promise<{ name: string; parameter: string | undefined }> {
    const { source, declaration } = this.unit;
    const modules = await this.run([`read_verilog -sv ${sourceFile}`, "proc -noopt -norom"], {});
    const used = new Set([...modules.values()].flatMap(({ cells }) => Object.values(cells).map(({ type }) => type)));
    const roots = [...modules.keys()].filter((name) => !used.has(name));
    if (modules.size === 0) throw new InputError(`${source.name} holds no module`);
    if (declaration.module === undefined && roots.length !== 1) {
      throw new InputError(
        `${source.name} has no single top module`,
        `name one with module=: ${listed([...modules.keys()], "or")}`,
      );
    }
    const name = declaration.module ?? roots[0];
    const module = modules.get(name);
    if (module === undefined) {
      throw new InputError(`${source.name} has no module ${quoted(name)}`, suggest(name, [...modules.keys()]));
    }
    if (typeof declaration.modulus !== "string") return { name, parameter: undefined };
    const parameter = ["n", "N"].find((candidate) => candidate in (module.parameter_default_values ?? {}));
    if (parameter !== undefined) return { name, parameter };
    throw new InputError(
      `${source.name}: module ${name} is declared for any n, but has no parameter n or N`,
      "add the parameter, or declare one modulus, such as 257",
    );
  }

  /**
   * The module is picked and sized by a line of Verilog, so that its name is never part of a command. No pass here
   * optimises: operators become gates, and the gates that the author wrote stay as they are.
   */
  async circuit(name: string, parameter: string | undefined, modulus: Modulus): Promise<CustomCircuit> {
    const size = parameter === undefined ? "" : `#(.${parameter}(${modulus.n})) `;
    const script = [
      `read_verilog -sv -noblackbox -defer ${sourceFile}`,
      "read_verilog choice.v",
      "hierarchy -check -top rns$choice",
      "setattr -mod -set rns_unit 1 rns$choice/unit %M",
      "delete rns$choice",
      "setattr -mod -unset keep_hierarchy",
      "setattr -unset keep_hierarchy",
      "proc -noopt -norom",
      // A table's contents become constants only once its aliases are cleared away.
      "opt_clean t:$meminit* %m",
      "memory_collect",
      "memory_map",
      "techmap",
      "flatten -noscopeinfo",
    ];
    const modules = await this.run(script, { "choice.v": `module rns$choice; \\${name} ${size}unit (); endmodule\n` });
    const module = [...modules.values()].find(({ attributes }) => attributes.rns_unit !== undefined);
    if (module === undefined) throw new InputError(`${this.unit.source.name}: module ${name} is a black box`);
    const inputs = this.checkedPorts(module, name, modulus);
    return { modulus, netlist: netlistFromYosys(module, inputs, this.unit.source) };
  }

  private checkedPorts({ ports }: YosysModule, name: string, modulus: Modulus): string[] {
    const { source, declaration } = this.unit;
    const inputs = operandWidths(declaration, modulus.value).map((width, index) => ({
      port: portName(index),
      direction: "input",
      width,
    }));
    const wanted = [
      ...inputs,
      { port: "y", direction: "output", width: encodings[declaration.result].width(modulus.value) },
    ];
    const refuse = (reason: string, advice = ""): InputError =>
      new InputError(
        `${source.name}: module ${name} ${reason}`,
        `${declaration.op} modulo ${spellModulus(modulus)}, as declared, has the ports ` +
          listed(wanted.map(({ port, direction, width }) => `${direction} [${width - 1}:0] ${port}`)) +
          advice,
      );
    for (const { port, direction, width } of wanted) {
      if (ports[port]?.direction !== direction) throw refuse(`has no ${direction} ${port}`);
      const { length } = ports[port].bits;
      if (length !== width) throw refuse(`has ${counted(length, "bit")} at port ${port}, not ${width}`);
    }
    const extra = Object.keys(ports).find((port) => !wanted.some((one) => one.port === port));
    if (extra === undefined) return inputs.map(({ port }) => port);
    const clocked = /^cl(oc)?k$/i.test(extra);
    throw refuse(`has a port too many, ${extra}`, clocked ? "; a unit is combinational, and --clock pipelines it" : "");
  }

  private async run(script: readonly string[], files: Readonly<Record<string, string>>): Promise<Modules> {
    const { name, text } = this.unit.source;
    const outcome = await this.yosys({
      script: [...script, "write_json design.json"],
      files: { ...files, [sourceFile]: text },
    });
    if (outcome.error === undefined) {
      const { modules } = JSON.parse(outcome.files["design.json"] ?? "") as { modules: Record<string, YosysModule> };
      return new Map(Object.entries(modules));
    }
    throw yosysError(name, outcome.error);
  }
}

const yosysAdvice: readonly (readonly [cause: RegExp, help: string])[] = [
  [/unexpected end of file/, "is an end or an endmodule missing?"],
  [/^System task/, "put a testbench in a file of its own, or between `ifndef SYNTHESIS and `endif"],
  [/call stack/, "look for a module or a function that uses itself without end"],
];

/** Yosys gives line 0 where it knows none, and line 1 for the end of the file. */
function yosysError(name: string, error: string): InputError {
  const placed = error.startsWith(`${sourceFile}:`);
  const [, line, cause] = (placed && /^[^:]*:(\d+)\S* *(.*)/s.exec(error)) || ["", "0", error];
  const place = line === "0" || cause.includes("end of file") ? name : `${name}:${line}`;
  return new InputError(`${place}: ${cause}`, yosysAdvice.find(([pattern]) => pattern.test(cause))?.[1]);
}

/** Reads a circuit for each of the moduli. The result is yet to be verified. */
export async function importVerilog(unit: VerilogUnit, moduli: readonly Modulus[], yosys: Yosys): Promise<CustomUnit> {
  const { modulus: _modulus, module: _module, ...signature } = unit.declaration;
  for (const modulus of moduli) checkEncodings(unit.source.name, signature, modulus);
  const importer = new Importer(unit, yosys);
  const { name, parameter } = await importer.top();
  const circuits: CustomCircuit[] = [];
  for (const modulus of moduli) circuits.push(await importer.circuit(name, parameter, modulus));
  return { version: 1, id: unit.id, ...signature, circuits };
}
