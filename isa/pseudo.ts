/**
 * An instruction that the assembler rewrites into real ones, as GNU as does.
 *
 * Its syntax uses the names of `fields.ts` and two more: `value` is any 32-bit number and `symbol` any address.
 * In an expansion, `%pcrel_hi` and `%pcrel_lo` both measure from the first instruction.
 */
export interface PseudoInstruction {
  readonly name: string;
  readonly syntax: string;
  readonly expansion: readonly string[];
  readonly meaning: string;
}

type Row = readonly [name: string, syntax: string, expansion: string, meaning: string];

const loads = ["lb", "lh", "lw", "lbu", "lhu"];
const stores = ["sb", "sh", "sw"];
const withImmediate = { add: "addi", and: "andi", or: "ori", xor: "xori", slt: "slti", sltu: "sltiu" };
const shifts = ["sll", "srl", "sra"];

const high = (register: string): string => `auipc ${register}, %pcrel_hi(symbol)`;
const low = "%pcrel_lo(symbol)";

// biome-ignore format: one instruction a line
const rows: readonly Row[] = [
  ["nop",    "",             "addi zero, zero, 0",                           "nothing"],
  ["li",     "xd, value",    "lui xd, %hi(value); addi xd, xd, %lo(value)",  "xd = value, in one instruction if one will do"],
  ["la",     "xd, symbol",   `${high("xd")}; addi xd, xd, ${low}`,           "xd = a label's address; the same as li for a constant"],
  ["lla",    "xd, symbol",   `${high("xd")}; addi xd, xd, ${low}`,           "the same as la"],
  ["mv",     "xd, xa",       "addi xd, xa, 0",                               "xd = xa"],
  ["move",   "xd, xa",       "addi xd, xa, 0",                               "the same as mv"],
  ["not",    "xd, xa",       "xori xd, xa, -1",                              "xd = xa with every bit inverted"],
  ["neg",    "xd, xa",       "sub xd, zero, xa",                             "xd = −xa"],
  ["sext.b", "xd, xa",       "slli xd, xa, 24; srai xd, xd, 24",             "xd = the low byte of xa, sign-extended"],
  ["sext.h", "xd, xa",       "slli xd, xa, 16; srai xd, xd, 16",             "xd = the low half of xa, sign-extended"],
  ["zext.b", "xd, xa",       "andi xd, xa, 255",                             "xd = the low byte of xa"],
  ["zext.h", "xd, xa",       "slli xd, xa, 16; srli xd, xd, 16",             "xd = the low half of xa"],
  ["seqz",   "xd, xa",       "sltiu xd, xa, 1",                              "xd = 1 if xa = 0, else 0"],
  ["snez",   "xd, xa",       "sltu xd, zero, xa",                            "xd = 1 if xa ≠ 0, else 0"],
  ["sltz",   "xd, xa",       "slt xd, xa, zero",                             "xd = 1 if xa < 0, else 0"],
  ["sgtz",   "xd, xa",       "slt xd, zero, xa",                             "xd = 1 if xa > 0, else 0"],
  ["sgt",    "xd, xa, xb",   "slt xd, xb, xa",                               "xd = 1 if xa > xb, signed, else 0"],
  ["sgtu",   "xd, xa, xb",   "sltu xd, xb, xa",                              "xd = 1 if xa > xb, unsigned, else 0"],
  ["beqz",   "xa, near",     "beq xa, zero, near",                           "branch if xa = 0"],
  ["bnez",   "xa, near",     "bne xa, zero, near",                           "branch if xa ≠ 0"],
  ["blez",   "xa, near",     "bge zero, xa, near",                           "branch if xa ≤ 0"],
  ["bgez",   "xa, near",     "bge xa, zero, near",                           "branch if xa ≥ 0"],
  ["bltz",   "xa, near",     "blt xa, zero, near",                           "branch if xa < 0"],
  ["bgtz",   "xa, near",     "blt zero, xa, near",                           "branch if xa > 0"],
  ["bgt",    "xa, xb, near", "blt xb, xa, near",                             "branch if xa > xb, signed"],
  ["ble",    "xa, xb, near", "bge xb, xa, near",                             "branch if xa ≤ xb, signed"],
  ["bgtu",   "xa, xb, near", "bltu xb, xa, near",                            "branch if xa > xb, unsigned"],
  ["bleu",   "xa, xb, near", "bgeu xb, xa, near",                            "branch if xa ≤ xb, unsigned"],
  ["j",      "far",          "jal zero, far",                                "jump to the label"],
  ["jal",    "far",          "jal ra, far",                                  "call the label"],
  ["jr",     "xa",           "jalr zero, 0(xa)",                             "jump to xa"],
  ["jr",     "imm(xa)",      "jalr zero, imm(xa)",                           "jump to xa + imm"],
  ["jr",     "xa, imm",      "jalr zero, imm(xa)",                           "jump to xa + imm"],
  ["jalr",   "xa",           "jalr ra, 0(xa)",                               "call xa"],
  ["jalr",   "imm(xa)",      "jalr ra, imm(xa)",                             "call xa + imm"],
  ["jalr",   "xd, xa",       "jalr xd, 0(xa)",                               "xd = pc + 4; jump to xa"],
  ["jalr",   "xa, imm",      "jalr ra, imm(xa)",                             "call xa + imm"],
  ["jalr",   "xd, xa, imm",  "jalr xd, imm(xa)",                             "xd = pc + 4; jump to xa + imm"],
  ["ret",    "",             "jalr zero, 0(ra)",                             "return from a call"],
  ["call",   "symbol",       `${high("ra")}; jalr ra, ${low}(ra)`,           "call any address"],
  ["call",   "xd, symbol",   `${high("t1")}; jalr xd, ${low}(t1)`,           "call any address, returning through xd; overwrites t1"],
  ["tail",   "symbol",       `${high("t1")}; jalr zero, ${low}(t1)`,         "jump to any address; overwrites t1"],
  ["jump",   "symbol, xa",   `${high("xa")}; jalr zero, ${low}(xa)`,         "jump to any address; overwrites xa"],
  ["fence",  "",             "fence 15, 15",                                 "fence iorw, iorw"],
  ["scall",  "",             "ecall",                                        "the old name of ecall"],
  ["sbreak", "",             "ebreak",                                       "the old name of ebreak"],
  ...loads.map((name): Row =>
    [name, "xd, symbol",     `${high("xd")}; ${name} xd, ${low}(xd)`,        "load from any address"]),
  ...stores.map((name): Row =>
    [name, "xb, symbol, xa", `${high("xa")}; ${name} xb, ${low}(xa)`,        "store to any address; overwrites xa"]),
  ...Object.entries(withImmediate).map(([name, real]): Row =>
    [name, "xd, xa, imm",    `${real} xd, xa, imm`,                          `the same as ${real}`]),
  ...shifts.map((name): Row =>
    [name, "xd, xa, shamt",  `${name}i xd, xa, shamt`,                       `the same as ${name}i`]),
];

/** Where a name has several forms, the real instruction is tried first and then these, in order. */
export const pseudoInstructions: readonly PseudoInstruction[] = rows.map(([name, syntax, expansion, meaning]) => ({
  name,
  syntax,
  expansion: expansion.split("; "),
  meaning,
}));
