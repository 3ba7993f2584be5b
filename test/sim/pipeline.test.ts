import { expect, test } from "vitest";
import { buildMachine, run } from "../../src/index.ts";

const plain = buildMachine({ moduli: "three:n=8" });
const deep = buildMachine({ moduli: "three:n=8", clock: 18, units: ["mul-then-add"] });
const unforwarded = buildMachine({ moduli: "three:n=8", forwarding: false });

function timing(source: string, machine = plain) {
  const { cycles, stalls, error } = run(`.residues cells, 8\n${source}`, { machine, engine: "word" });
  expect(error).toBeUndefined();
  return { cycles, ...Object.fromEntries(Object.entries(stalls).filter(([, count]) => count > 0)) };
}

test.each([
  ["an empty program takes no time", "", { cycles: 0 }],
  ["one instruction takes five cycles", "nop", { cycles: 5 }],
  ["forwarding hides a dependence", "li t0, 1; add t1, t0, t0; add t2, t1, t0", { cycles: 7 }],
  ["a load's user waits a cycle", "lw t0, 0(sp); add t1, t0, t0", { cycles: 7, "load-use": 1 }],
  ["but not with an instruction between", "lw t0, 0(sp); nop; add t1, t0, t0", { cycles: 7 }],
  ["a load into x0 holds nothing up", "lw x0, 0(sp); add t1, x0, x0", { cycles: 6 }],
  ["a residue load is a load too", "rns.ld r0, 0(x0); rns.add r1, r0, r0", { cycles: 7, "load-use": 1 }],
  ["a taken branch loses two cycles", "beq x0, x0, 1f; nop\n1: nop", { cycles: 8, branch: 2 }],
  ["a branch not taken loses none", "bne x0, x0, 1f; nop\n1: nop", { cycles: 7 }],
  ["a hardware loop costs one instruction", "rns.loopi 100, 1f; nop\n1:", { cycles: 105 }],
  ["nested loops may end together", "rns.loopi 3, 1f; rns.loopi 4, 1f; nop\n1:", { cycles: 20 }],
  ["a loop's count is read in decode", "li t0, 2; rns.loop t0, 1f; nop\n1:", { cycles: 9, data: 1 }],
  ["MACs into one accumulator run back to back", "rns.mac r0, r1, r2; rns.mac r0, r1, r2", { cycles: 6 }],
  ["a MAC from memory ends a cycle late", "rns.loopi 8, 1f; rns.mac.mem r0, (t0), (t1)\n1:", { cycles: 14, drain: 1 }],
  [
    "the MAC is not free just behind a multiply-subtract",
    "rns.msu r0, r1, r2; rns.mac r3, r1, r2",
    { cycles: 7, unit: 1 },
  ],
  ["writes to a register keep their order", "rns.rev t0, r0; li t0, 1", { cycles: 7, "write-order": 1 }],
])("%s", (_, source, expected) => {
  expect(timing(source)).toEqual(expected);
});

test("without forwarding a dependence costs two cycles", () => {
  expect(timing("li t0, 1; add t1, t0, t0", unforwarded)).toEqual({ cycles: 8, data: 2 });
});

test("on a deep pipeline an accumulation waits only for the adder, and a product's user for the whole MAC", () => {
  const { latency } = deep.paths.channels[0].units.find(({ op }) => op === "mac");
  const loop = deep.paths.accumulateLatency;
  expect(loop).toBeLessThan(latency);
  expect(timing("rns.mac r0, r1, r2; rns.mac r0, r1, r2", deep).accumulator ?? 0).toBe(loop - 1);
  expect(timing("rns.mac r0, r1, r2; rns.mac r3, r0, r2", deep).data).toBe(latency - 1);
  expect(timing("rns.mac r0, r1, r2; rns.mac r3, r1, r2", deep).cycles).toBe(5 + latency);
});
