import { isGate, Kind, type Netlist, type Port } from "./netlist.ts";
import { type Cut, lastUses } from "./pipeline.ts";

export interface ModuleOptions {
  readonly name: string;
  /** Paragraphs of the comment above the module. */
  readonly header?: readonly string[];
  /** A remark for each port, by name. */
  readonly remarks?: Readonly<Record<string, string>>;
  /** With more than one stage, the module gets a `clk` and a register wherever a signal crosses into the next. */
  readonly cut?: Cut;
}

export interface PortDeclaration {
  readonly direction: "input" | "output";
  readonly name: string;
  /** Undefined for a scalar. */
  readonly width?: number;
  readonly remark?: string;
}

export const clockPort: PortDeclaration = { direction: "input", name: "clk" };

/** The comment that starts a block's gates. */
export const blockMark = "block:";

const lineWidth = 100;

const expressions: Readonly<Record<number, (a: string, b: string, c: string) => string>> = {
  [Kind.and]: (a, b) => `${a} & ${b}`,
  [Kind.or]: (a, b) => `${a} | ${b}`,
  [Kind.nand]: (a, b) => `~(${a} & ${b})`,
  [Kind.nor]: (a, b) => `~(${a} | ${b})`,
  [Kind.xor]: (a, b) => `${a} ^ ${b}`,
  [Kind.xnor]: (a, b) => `~(${a} ^ ${b})`,
  [Kind.mux]: (a, b, c) => `${c} ? ${a} : ${b}`,
};

/** Any text as one line of printable ASCII, which is all that older tools take and cannot end a comment. */
export function plainText(text: string): string {
  const spelt = text.replaceAll("±", "+-").replaceAll("×", "x").replaceAll("·", "*").replace(/[−–]/g, "-");
  return spelt.replace(/\s+/g, " ").replace(/[^ -~]/g, "?");
}

/** Lines of at most `lineWidth` columns where the words allow, each starting with `lead`. */
export function filledLines(words: readonly string[], lead: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= lineWidth) lines[last] += ` ${word}`;
    else lines.push(lead + word);
  }
  return lines;
}

/** A paragraph as line comments. Tools obey a comment that starts with one of a few words, so none starts that way. */
export function comment(text: string): string[] {
  const lines = text === "" ? ["//"] : filledLines(plainText(text).split(" "), "// ");
  return lines.map((line) => line.replace(/^\/\/ (?=verilator|synopsys|synthesis|pragma|cadence)/i, "// - "));
}

/** The items with a comma after all but the last. */
export function separated(items: readonly string[]): string[] {
  return items.map((item, index) => (index < items.length - 1 ? `${item},` : item));
}

/** Lower-case words joined by underscores. */
export function identifier(text: string, fallback: string): string {
  const words = text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return (/^[a-z]/.test(words[0] ?? "") ? words : [fallback, ...words]).join("_");
}

export function range(width: number): string {
  return `[${width - 1}:0]`;
}

/** From `module` to the semicolon after the ports. */
export function moduleHead(name: string, ports: readonly PortDeclaration[]): string[] {
  const ranges = ports.map(({ width }) => (width === undefined ? "" : range(width)));
  const rangeColumns = Math.max(...ranges.map(({ length }) => length));
  const lines = separated(
    ports.map(
      ({ direction, name }, port) => `  ${direction.padEnd(6)} wire ${ranges[port].padStart(rangeColumns)} ${name}`,
    ),
  );
  const columns = Math.max(...lines.map(({ length }) => length));
  const remarked = ports.map(({ remark }, port) =>
    remark === undefined ? lines[port] : `${lines[port].padEnd(columns)}  // ${plainText(remark)}`,
  );
  return [`module ${name} (`, ...remarked, ");"];
}

export function instanceOf(
  module: string,
  name: string,
  connections: readonly (readonly [string, string])[],
): string[] {
  const pins = separated(connections.map(([port, signal]) => `.${port}(${signal})`));
  const line = `  ${module} ${name} (${pins.join(" ")});`;
  return line.length <= lineWidth ? [line] : [`  ${module} ${name} (`, ...filledLines(pins, "    "), "  );"];
}

function concatenation(target: string, parts: readonly string[]): string[] {
  const line = `  ${target}{${parts.join(", ")}};`;
  return line.length <= lineWidth ? [line] : [`  ${target}{`, ...filledLines(separated(parts), "    "), "  };"];
}

/** Writes a module's body. A gate's wire is named after its block and its node number. */
class Body {
  private readonly stages: number;
  private readonly stageOf: Int32Array;
  private readonly lastUse: Int32Array;
  private readonly inputBits = new Map<number, { select: string; stem: string }>();
  private readonly stems: string[];
  private readonly read = new Set<number>();

  constructor(
    private readonly netlist: Netlist,
    cut: Cut | undefined,
  ) {
    this.stages = cut?.stages ?? 1;
    this.stageOf = cut?.stageOf ?? new Int32Array(netlist.kind.length);
    this.lastUse = lastUses(netlist, this.stageOf, this.stages);
    this.stems = netlist.blocks.map(({ name }) => identifier(name.split(" / ").at(-1) ?? "", "gate"));
    for (const { name, nodes } of netlist.inputs) {
      for (const [bit, node] of nodes.entries()) {
        this.inputBits.set(node, { select: `${name}[${bit}]`, stem: `${name}_bit${bit}` });
      }
    }
  }

  lines(): string[] {
    const stages = Array.from({ length: this.stages }, (_, stage) => [...this.registers(stage), ...this.gates(stage)]);
    const outputs = this.netlist.outputs.flatMap(({ name, nodes }) =>
      concatenation(`assign ${name} = `, nodes.map((node) => this.signal(node, this.stages - 1)).reverse()),
    );
    return [...stages.flat(), "", ...outputs, ...this.unusedInputs()];
  }

  /** What stands for a node in a stage. An inverter has no wire, so it is repeated after a register for free. */
  private signal(node: number, stage: number): string {
    const { kind, a, block } = this.netlist;
    if (kind[node] < Kind.input) return kind[node] === Kind.one ? "1'b1" : "1'b0";
    if (kind[node] === Kind.not) return `~${this.signal(a[node], stage)}`;
    this.read.add(node);
    const input = this.inputBits.get(node);
    const stem = input?.stem ?? `${this.stems[block[node]]}_${node}`;
    return stage > this.stageOf[node] ? `${stem}_s${stage}` : (input?.select ?? stem);
  }

  private registers(stage: number): string[] {
    if (stage === 0) return [];
    const { kind } = this.netlist;
    const crossing = [...kind.keys()].filter(
      (node) =>
        (kind[node] === Kind.input || isGate(kind[node])) && this.stageOf[node] < stage && stage <= this.lastUse[node],
    );
    if (crossing.length === 0) return [];
    const names = crossing.map((node) => this.signal(node, stage));
    return [
      "",
      `  // ---- stage ${stage} `.padEnd(lineWidth, "-"),
      ...names.map((name) => `  reg ${name};`),
      "  always @(posedge clk) begin",
      ...crossing.map((node, index) => `    ${names[index]} <= ${this.signal(node, stage - 1)};`),
      "  end",
    ];
  }

  private gates(stage: number): string[] {
    const { kind, a, b, c, block, blocks } = this.netlist;
    const lines: string[] = [];
    let current: number | undefined;
    for (let node = 0; node < kind.length; node++) {
      if (!isGate(kind[node]) || this.stageOf[node] !== stage) continue;
      if (block[node] !== current) lines.push("", `  // ${blockMark} ${plainText(blocks[block[node]].name)}`.trimEnd());
      current = block[node];
      const [wire, first, second, select] = [node, a[node], b[node], c[node]].map((pin) => this.signal(pin, stage));
      lines.push(`  wire ${wire} = ${expressions[kind[node]](first, second, select)};`);
    }
    return lines;
  }

  /** Linters take a signal called `unused` as a statement that its inputs are left out on purpose. */
  private unusedInputs(): string[] {
    const idle = [...this.inputBits].filter(([node]) => !this.read.has(node)).map(([, { select }]) => select);
    return idle.length === 0 ? [] : ["", ...concatenation("wire unused = &", ["1'b0", ...idle])];
  }
}

/** A netlist as one Verilog-2005 module, with a scalar wire for each gate. */
export function verilogOf(netlist: Netlist, { name, header = [], remarks = {}, cut }: ModuleOptions): string {
  const declared = (direction: PortDeclaration["direction"], ports: readonly Port[]): PortDeclaration[] =>
    ports.map(({ name, nodes }) => ({ direction, name, width: nodes.length, remark: remarks[name] }));
  const ports = [
    ...(cut !== undefined && cut.stages > 1 ? [clockPort] : []),
    ...declared("input", netlist.inputs),
    ...declared("output", netlist.outputs),
  ];
  const lines = [
    ...header.flatMap((text) => comment(text)),
    ...moduleHead(name, ports),
    ...new Body(netlist, cut).lines(),
  ];
  return `${lines.join("\n")}\nendmodule\n`;
}
