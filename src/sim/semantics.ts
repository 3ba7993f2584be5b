import type { Slot } from "../../isa/fields.ts";
import type { Mnemonic } from "../../isa/instructions.ts";
import type { Core } from "./core.ts";
import { Fault } from "./fault.ts";
import { nextBitReversed, nextInRing } from "./residue-memory.ts";

export type Operands = Readonly<Record<Slot, number>>;
export type Behaviour = (core: Core, operands: Operands) => void;

/** Loads or stores through pointer `a`, and then moves the pointer to `next`. */
function load({ x, rns, cells }: Core, { d, a }: Operands, next: number): void {
  rns.move(d, cells.slotOf(x[a]));
  x[a] = next;
}

function store({ x, rns, cells }: Core, { d, a }: Operands, next: number): void {
  rns.move(cells.slotOf(x[a]), d);
  x[a] = next;
}

/** Accumulates the product of the cells at pointers `a` and `b`. The first moves on by 1, the second to `next`. */
function macFromMemory({ x, rns, cells }: Core, { d, a, b }: Operands, next: number): void {
  rns.operate("mac", d, cells.slotOf(x[a]), cells.slotOf(x[b]));
  x[a]++;
  x[b] = next;
}

/** What each instruction does. `x` holds 32-bit words, so results wrap as they are stored; x0 is cleared afterwards. */
// biome-ignore format: one instruction a line
export const semantics: Readonly<Record<Mnemonic, Behaviour>> = {
  lui: ({ x }, { d, imm }) => { x[d] = imm << 12; },
  auipc: ({ x, pc }, { d, imm }) => { x[d] = pc + (imm << 12); },
  jal: (core, { d, imm }) => { core.jump(core.pc + imm); core.x[d] = core.pc + 4; },
  jalr: (core, { d, a, imm }) => { core.jump((core.x[a] + imm) & ~1); core.x[d] = core.pc + 4; },

  beq: (core, { a, b, imm }) => core.branch(core.x[a] === core.x[b], imm),
  bne: (core, { a, b, imm }) => core.branch(core.x[a] !== core.x[b], imm),
  blt: (core, { a, b, imm }) => core.branch(core.x[a] < core.x[b], imm),
  bge: (core, { a, b, imm }) => core.branch(core.x[a] >= core.x[b], imm),
  bltu: (core, { a, b, imm }) => core.branch(core.x[a] >>> 0 < core.x[b] >>> 0, imm),
  bgeu: (core, { a, b, imm }) => core.branch(core.x[a] >>> 0 >= core.x[b] >>> 0, imm),

  lb: ({ x, memory }, { d, a, imm }) => { x[d] = memory.load(x[a] + imm, 1); },
  lh: ({ x, memory }, { d, a, imm }) => { x[d] = memory.load(x[a] + imm, 2); },
  lw: ({ x, memory }, { d, a, imm }) => { x[d] = memory.load(x[a] + imm, 4); },
  lbu: ({ x, memory }, { d, a, imm }) => { x[d] = memory.load(x[a] + imm, 1) & 0xff; },
  lhu: ({ x, memory }, { d, a, imm }) => { x[d] = memory.load(x[a] + imm, 2) & 0xffff; },
  sb: ({ x, memory }, { a, b, imm }) => memory.store(x[a] + imm, 1, x[b]),
  sh: ({ x, memory }, { a, b, imm }) => memory.store(x[a] + imm, 2, x[b]),
  sw: ({ x, memory }, { a, b, imm }) => memory.store(x[a] + imm, 4, x[b]),

  addi: ({ x }, { d, a, imm }) => { x[d] = x[a] + imm; },
  slti: ({ x }, { d, a, imm }) => { x[d] = Number(x[a] < imm); },
  sltiu: ({ x }, { d, a, imm }) => { x[d] = Number(x[a] >>> 0 < imm >>> 0); },
  xori: ({ x }, { d, a, imm }) => { x[d] = x[a] ^ imm; },
  ori: ({ x }, { d, a, imm }) => { x[d] = x[a] | imm; },
  andi: ({ x }, { d, a, imm }) => { x[d] = x[a] & imm; },
  slli: ({ x }, { d, a, imm }) => { x[d] = x[a] << imm; },
  srli: ({ x }, { d, a, imm }) => { x[d] = x[a] >>> imm; },
  srai: ({ x }, { d, a, imm }) => { x[d] = x[a] >> imm; },

  add: ({ x }, { d, a, b }) => { x[d] = x[a] + x[b]; },
  sub: ({ x }, { d, a, b }) => { x[d] = x[a] - x[b]; },
  sll: ({ x }, { d, a, b }) => { x[d] = x[a] << x[b]; },
  slt: ({ x }, { d, a, b }) => { x[d] = Number(x[a] < x[b]); },
  sltu: ({ x }, { d, a, b }) => { x[d] = Number(x[a] >>> 0 < x[b] >>> 0); },
  xor: ({ x }, { d, a, b }) => { x[d] = x[a] ^ x[b]; },
  srl: ({ x }, { d, a, b }) => { x[d] = x[a] >>> x[b]; },
  sra: ({ x }, { d, a, b }) => { x[d] = x[a] >> x[b]; },
  or: ({ x }, { d, a, b }) => { x[d] = x[a] | x[b]; },
  and: ({ x }, { d, a, b }) => { x[d] = x[a] & x[b]; },

  fence: () => {},
  "fence.tso": () => {},
  ecall: (core) => core.environmentCall(),
  ebreak: () => { throw new Fault("the program reached ebreak"); },

  "rns.add": ({ rns }, { d, a, b }) => rns.operate("add", d, a, b),
  "rns.sub": ({ rns }, { d, a, b }) => rns.operate("sub", d, a, b),
  "rns.mul": ({ rns }, { d, a, b }) => rns.operate("mul", d, a, b),
  "rns.mac": ({ rns }, { d, a, b }) => rns.operate("mac", d, a, b),
  "rns.msu": ({ rns }, { d, a, b }) => rns.operate("msu", d, a, b),
  "rns.neg": ({ rns }, { d, a }) => rns.operate("neg", d, a, a),
  "rns.sqr": ({ rns }, { d, a }) => rns.operate("sqr", d, a, a),
  "rns.mv": ({ rns }, { d, a }) => rns.move(d, a),
  "rns.clr": ({ rns }, { d }) => rns.clear(d),
  "rns.sum": ({ rns }, { d, a, b }) => rns.sum(d, a, b),

  "rns.add.ch": ({ rns }, { d, a, b, channel }) => rns.operateInChannel("add", d, a, b, channel),
  "rns.sub.ch": ({ rns }, { d, a, b, channel }) => rns.operateInChannel("sub", d, a, b, channel),
  "rns.mul.ch": ({ rns }, { d, a, b, channel }) => rns.operateInChannel("mul", d, a, b, channel),
  "rns.mac.ch": ({ rns }, { d, a, b, channel }) => rns.operateInChannel("mac", d, a, b, channel),
  "rns.msu.ch": ({ rns }, { d, a, b, channel }) => rns.operateInChannel("msu", d, a, b, channel),
  "rns.neg.ch": ({ rns }, { d, a, channel }) => rns.operateInChannel("neg", d, a, a, channel),
  "rns.sqr.ch": ({ rns }, { d, a, channel }) => rns.operateInChannel("sqr", d, a, a, channel),
  "rns.get": ({ x, rns }, { d, a, channel }) => { x[d] = rns.get(a, channel, -1); },
  "rns.getw": ({ x, rns }, { d, a, channel, imm }) => { x[d] = rns.get(a, channel, imm); },
  "rns.put": ({ x, rns }, { d, a, channel }) => rns.put(d, x[a] >>> 0, channel),

  "rns.fwd": ({ x, rns }, { d, a }) => rns.forward(d, x[a]),
  "rns.fwdu": ({ x, rns }, { d, a }) => rns.forward(d, x[a] >>> 0),
  "rns.li": ({ rns }, { d, imm }) => rns.forward(d, imm),
  "rns.rev": ({ x, rns }, { d, a, imm }) => { x[d] = rns.reverse(a, true, imm); },
  "rns.revu": ({ x, rns }, { d, a, imm }) => { x[d] = rns.reverse(a, false, imm); },
  "rns.revw": ({ x, rns }, { d, a, imm }) => { x[d] = rns.reverseWord(a, true, imm); },
  "rns.revwu": ({ x, rns }, { d, a, imm }) => { x[d] = rns.reverseWord(a, false, imm); },
  "rns.scale": ({ rns }, { d, a, imm }) => rns.scale(d, a, imm),
  "rns.sgn": ({ x, rns }, { d, a }) => { x[d] = rns.compare(a, -1); },
  "rns.cmp": ({ x, rns }, { d, a, b }) => { x[d] = rns.compare(a, b); },

  "rns.ld": ({ x, rns, cells }, { d, a, imm }) => rns.move(d, cells.slotOf(x[a] + imm)),
  "rns.ld.inc": (core, op) => load(core, op, core.x[op.a] + op.imm),
  "rns.ld.step": (core, op) => load(core, op, core.x[op.a] + core.x[op.b]),
  "rns.ld.circ": (core, op) => load(core, op, nextInRing(core.x[op.a], core.x[op.b])),
  "rns.ld.brev": (core, op) => load(core, op, nextBitReversed(core.x[op.a], core.x[op.b])),
  "rns.st": ({ x, rns, cells }, { d, a, imm }) => rns.move(cells.slotOf(x[a] + imm), d),
  "rns.st.inc": (core, op) => store(core, op, core.x[op.a] + op.imm),
  "rns.st.step": (core, op) => store(core, op, core.x[op.a] + core.x[op.b]),
  "rns.st.circ": (core, op) => store(core, op, nextInRing(core.x[op.a], core.x[op.b])),
  "rns.st.brev": (core, op) => store(core, op, nextBitReversed(core.x[op.a], core.x[op.b])),
  "rns.mac.mem": (core, op) => macFromMemory(core, op, core.x[op.b] + 1),
  "rns.mac.circ": (core, op) => macFromMemory(core, op, nextInRing(core.x[op.b], core.x[op.c])),

  "rns.loop": (core, { a, imm }) => core.enterLoop(core.x[a], imm),
  "rns.loopi": (core, { a, imm }) => core.enterLoop(a, imm),
  "rns.break": (core) => core.breakLoop(),
  "rns.lw.inc": ({ x, memory }, { d, a, imm }) => { const word = memory.load(x[a], 4); x[a] += imm; x[d] = word; },
  "rns.sw.inc": ({ x, memory }, { a, b, imm }) => { memory.store(x[a], 4, x[b]); x[a] += imm; },
};
