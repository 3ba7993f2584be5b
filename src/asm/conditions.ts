import type { DirectiveName } from "../../isa/directives.ts";
import type { Assembly } from "./assembly.ts";
import { type Command, misuse, nameIn, operandsOf } from "./directives/operands.ts";
import { argumentText } from "./macros.ts";
import { Consequence, Problem } from "./problem.ts";
import type { Site } from "./report.ts";
import { splitAtCommas } from "./tokens.ts";

type Test = (assembly: Assembly, command: Command) => boolean;
type Opener = Exclude<DirectiveName<"Conditions">, ".elseif" | ".else" | ".endif" | ".error">;

const isNonZero: Test = (assembly, command) => assembly.constant(operandsOf(assembly, command, 1)[0]) !== 0n;
const isBlank: Test = (_, { rest }) => rest.length === 0;

const isDefined: Test = (assembly, command) => {
  const { name } = nameIn(command, operandsOf(assembly, command, 1)[0]);
  if (assembly.symbols.isDefined(name)) return true;
  if (assembly.symbols.isExcused(name)) throw new Consequence();
  return false;
};

const isSame: Test = (_, command) => {
  const texts = splitAtCommas(command.rest).map((tokens) => argumentText(command, tokens));
  if (texts.length !== 2) throw misuse(command, command.head, `${command.keyword} compares two texts`);
  return texts[0] === texts[1];
};

const not =
  (test: Test): Test =>
  (assembly, command) =>
    !test(assembly, command);

const tests: ReadonlyMap<string, Test> = new Map(
  Object.entries({
    ".if": isNonZero,
    ".ifeq": not(isNonZero),
    ".ifdef": isDefined,
    ".ifndef": not(isDefined),
    ".ifb": isBlank,
    ".ifnb": not(isBlank),
    ".ifc": isSame,
    ".ifnc": not(isSame),
  } satisfies Record<Opener, Test>),
);

/** `waiting` has not found its branch yet and `done` is past it. `failed` had an error, and takes no branch. */
type State = "active" | "waiting" | "done" | "failed";

/** The conditions that are open in one file, macro or repetition. */
export class Conditions {
  private readonly assembly: Assembly;
  private readonly open: { state: State; hasElse: boolean; readonly site: Site; readonly command: Command }[] = [];

  constructor(assembly: Assembly) {
    this.assembly = assembly;
  }

  get state(): State {
    return this.open.at(-1)?.state ?? "active";
  }

  get depth(): number {
    return this.open.length;
  }

  /** Acts on a statement if it is a conditional directive, and says whether it was. */
  handle(command: Command): boolean {
    const { keyword } = command;
    const test = tests.get(keyword);
    if (test !== undefined) {
      const outer = this.state;
      const state = outer === "active" ? this.decide(test, command) : outer === "failed" ? outer : "done";
      this.open.push({ state, hasElse: false, site: this.assembly.site, command });
      return true;
    }
    if (keyword !== ".elseif" && keyword !== ".else" && keyword !== ".endif") return false;
    this.assembly.attempt(() => this.advance(command));
    return true;
  }

  /** Reports the conditions that were never closed. */
  close(): void {
    for (const { site, command } of this.open) {
      this.assembly.complain(site, new Problem(command.head, `this ${command.keyword} has no .endif`));
      this.assembly.symbols.excuse();
    }
  }

  private advance(command: Command): void {
    const { keyword, head, rest } = command;
    const condition = keyword === ".endif" ? this.open.pop() : this.open.at(-1);
    if (condition === undefined) throw new Problem(head, `${keyword} has no .if before it`);
    if (keyword !== ".endif") {
      if (condition.hasElse) throw new Problem(head, `${keyword} comes after this condition's .else`);
      condition.hasElse = keyword === ".else";
      if (condition.state === "active") condition.state = "done";
      if (condition.state === "waiting")
        condition.state = condition.hasElse ? "active" : this.decide(isNonZero, command);
    }
    if (keyword !== ".elseif" && rest.length > 0) {
      throw new Problem(rest[0], `${keyword} takes no operands`, keyword === ".else" ? "use .elseif" : undefined);
    }
  }

  private decide(test: Test, command: Command): State {
    let state: State = "failed";
    this.assembly.attempt(() => {
      state = test(this.assembly, command) ? "active" : "waiting";
    });
    return state;
  }
}
