import { Gates } from "../../netlist/builder.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import { blockMark } from "../../netlist/verilog.ts";
import { not, ONE, type Wire, ZERO } from "../../netlist/wires.ts";
import { InputError } from "../../support/errors.ts";
import { listed } from "../../support/words.ts";

/** A net's number, or a constant. */
type Bit = number | "0" | "1" | "x" | "z";

interface Attributed {
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

interface Cell extends Attributed {
  readonly type: string;
  readonly connections: Readonly<Record<string, readonly Bit[] | undefined>>;
  readonly port_directions?: Readonly<Record<string, string>>;
}

interface Net {
  readonly bits: readonly Bit[];
  readonly hide_name?: number;
  readonly offset?: number;
  readonly upto?: number;
}

/** The part of `write_json`'s output that is read here. */
export interface YosysModule extends Attributed {
  readonly parameter_default_values?: Readonly<Record<string, string>>;
  readonly ports: Readonly<Record<string, Net & { readonly direction: string }>>;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<Record<string, Net & Attributed>>;
}

export interface VerilogSource {
  /** What to call the file in messages. */
  readonly name: string;
  readonly text: string;
}

/** The name under which Yosys sees the user's file. */
export const sourceFile = "unit.v";

interface Gate {
  readonly name: string;
  readonly cell: Cell;
  readonly output: Bit;
  readonly make: (gates: Gates, inputs: readonly Wire[]) => Wire;
}

/** Yosys's cells after `techmap`, with their inputs in the order A, B, S. */
const cellGates = new Map<string, Gate["make"]>([
  ["$_BUF_", (_, [a]) => a],
  ["$_NOT_", (_, [a]) => not(a)],
  ["$_AND_", (gates, [a, b]) => gates.and(a, b)],
  ["$_OR_", (gates, [a, b]) => gates.or(a, b)],
  ["$_XOR_", (gates, [a, b]) => gates.xor(a, b)],
  ["$_XNOR_", (gates, [a, b]) => gates.xnor(a, b)],
  ["$_MUX_", (gates, [a, b, select]) => gates.mux(select, b, a)],
]);

/** A netlist has 16 bits for a gate's block, and a report has room for fewer still. */
const blockLimit = 200;

function lineOf({ attributes }: Attributed): number | undefined {
  const place = attributes.src?.split("|").find((part) => part.startsWith(`${sourceFile}:`));
  return Number.parseInt(place?.slice(sourceFile.length + 1) ?? "", 10) || undefined;
}

function inputsOf({ connections: { A = [], B = [], S = [] } }: Cell): Bit[] {
  return [...A, ...B, ...S];
}

/** Turns a flat module of single-bit cells into a netlist, and refuses whatever is not combinational logic. */
class Translator {
  private readonly gates = new Gates();
  private readonly drivers = new Map<Bit, { name: string; cell: Cell }>();
  /** An x is a value that the author does not care about. */
  private readonly wires = new Map<Bit, Wire>([
    ["0", ZERO],
    ["1", ONE],
    ["x", ZERO],
  ]);
  private readonly blockAtLine: string[] = [];
  private readonly blocks = new Set<string>();

  constructor(
    private readonly module: YosysModule,
    private readonly source: VerilogSource,
  ) {
    let block = "";
    for (const [index, line] of source.text.split("\n").entries()) {
      const text = /^\s*\/\/\s*(.*)/.exec(line)?.[1];
      if (text?.startsWith(blockMark)) block = text.slice(blockMark.length).trim();
      else if (/^\s*endmodule\b/.test(line)) block = "";
      this.blockAtLine[index + 1] = block;
    }
  }

  translate(inputs: readonly string[]): Netlist {
    const { module, gates, wires, drivers } = this;
    for (const name of inputs) {
      const { bits } = module.ports[name];
      for (const [index, wire] of gates.input(name, bits.length).entries()) {
        if (wires.has(bits[index])) {
          throw new InputError(
            `${this.source.name}: the input ${name} is also driven inside the module`,
            "look for an assignment to it, or for two assignments to one signal",
          );
        }
        wires.set(bits[index], wire);
      }
    }
    for (const [name, cell] of Object.entries(module.cells)) {
      const outputs = Object.keys(cell.connections).filter((port) => cell.port_directions?.[port] !== "input");
      for (const bit of outputs.flatMap((port) => cell.connections[port] ?? [])) {
        if (wires.has(bit) || drivers.has(bit)) throw this.refuse([bit], "has more than one driver", undefined, cell);
        drivers.set(bit, { name, cell });
      }
    }
    // The first walk finds the cells that matter. The second draws them in the file's order, as far as it can.
    const live = this.ordered(module.ports.y.bits).sort((a, b) => (lineOf(a.cell) ?? 0) - (lineOf(b.cell) ?? 0));
    for (const gate of this.ordered(live.map(({ output }) => output))) this.draw(gate);
    return gates.finish([{ name: "y", word: module.ports.y.bits.map((bit) => wires.get(bit) as Wire) }]);
  }

  /** The gates that the targets depend on, each after its inputs. A long ripple would overflow the call stack. */
  private ordered(targets: readonly Bit[]): Gate[] {
    const order: Gate[] = [];
    const done = new Set(this.wires.keys());
    const entered = new Set<Bit>();
    for (const target of targets) {
      for (const path = [target]; !done.has(target); ) {
        const gate = this.gateAtEndOf(path);
        entered.add(gate.output);
        const waiting = inputsOf(gate.cell).find((input) => !done.has(input));
        if (waiting === undefined) {
          order.push(gate);
          done.add(gate.output);
          path.pop();
        } else if (entered.has(waiting)) {
          const help = "a unit must settle in one pass; feed an end-around carry to a second row of gates";
          throw this.refuse(path.slice(path.indexOf(waiting)), "is in a combinational loop", help);
        } else path.push(waiting);
      }
    }
    return order;
  }

  private gateAtEndOf(path: readonly Bit[]): Gate {
    const output = path[path.length - 1];
    const driver = this.drivers.get(output);
    if (output === "z") throw this.refuse(path.slice(-2, -1), "can float (z)", "use a multiplexer");
    if (driver === undefined) throw this.refuse([output], "is used, but nothing drives it");
    const { cell } = driver;
    const make = cellGates.get(cell.type);
    if (make !== undefined) return { ...driver, output, make };
    if (/latch|^\$_SR_/i.test(cell.type)) {
      throw this.refuse([output], "is a latch", "give it a value on every path through its always block", cell);
    }
    if (/^\$.*(ff|mem)/i.test(cell.type)) {
      throw this.refuse([output], "is a register", "a unit is combinational; --clock pipelines it", cell);
    }
    throw this.refuse([output], `comes from a ${cell.type}, which is not made of gates`, undefined, cell);
  }

  private draw({ name, cell, output, make }: Gate): void {
    const inputs = inputsOf(cell).map((input) => this.wires.get(input) as Wire);
    const block = this.blockOf(name, cell);
    const build = (): Wire => make(this.gates, inputs);
    this.wires.set(output, block === "" ? build() : this.gates.block(block, build));
  }

  /** The last block comment above the gate, or else the instance that it is in, without indices. */
  private blockOf(name: string, cell: Cell): string {
    const instance = /^\$flatten\\([^.]*(?:\.[^.$]*)*?)\.[\\$]/.exec(name)?.[1].replace(/\[\d+\]/g, "");
    const block = this.blockAtLine[lineOf(cell) ?? 0] || instance || "";
    if (this.blocks.size < blockLimit) this.blocks.add(block);
    return this.blocks.has(block) ? block : "";
  }

  private refuse(bits: readonly Bit[], reason: string, help?: string, cell?: Cell): InputError {
    const nets = Object.entries(this.module.netnames)
      .filter(([, net]) => !net.hide_name)
      .sort(([a], [b]) => a.split(".").length - b.split(".").length);
    const named = bits.slice(0, 1000).flatMap((bit) => {
      const [name, net] = nets.find(([, net]) => typeof bit === "number" && net.bits.includes(bit)) ?? [];
      if (net === undefined) return [];
      const index = net.upto ? net.bits.length - 1 - net.bits.indexOf(bit) : net.bits.indexOf(bit);
      return [{ net, text: net.bits.length > 1 ? `${name}[${index + (net.offset ?? 0)}]` : `${name}` }];
    });
    const line = (cell && lineOf(cell)) ?? (named[0] && lineOf(named[0].net));
    const others = named.slice(1, 5).map(({ text }) => text);
    return new InputError(
      `${this.source.name}${line ? `:${line}` : ""}: ${named[0]?.text ?? "a signal"} ${reason}${others.length > 0 ? `, with ${listed(others)}` : ""}`,
      help,
    );
  }
}

/** The gates between a module's `inputs` and its output `y`, as the author drew them. */
export function netlistFromYosys(module: YosysModule, inputs: readonly string[], source: VerilogSource): Netlist {
  return new Translator(module, source).translate(inputs);
}
