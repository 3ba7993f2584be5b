import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { rns, scratch } from "../support.ts";
import { expectedPictures } from "./datapath-oracle.ts";
import { workbench } from "./workbench.ts";

/** The live datapath, and the blocks and gates inside its units. */

const open = workbench();
const mac = "rns.li r1, 3\nrns.li r2, 2\nrns.mac r0, r1, r2\n";

const hazards = `.output y, word, 1
li t1, 3
rns.li r1, 5
rns.li r2, -4
again: rns.mul r3, r1, r2
rns.add r4, r3, r1
rns.mac r0, r4, r2
rns.msu r0, r1, r2
rns.sub r1, r1, r2
addi t1, t1, -1
bne t1, zero, again
rns.scale r5, r0, 2
rns.rev t0, r5
la t2, y
sw t0, 0(t2)
lw t3, 0(t2)
addi t3, t3, 1
`;

const programs = {
  dot: { text: readFileSync("programs/examples/dot.s", "utf8"), inputs: {} },
  fir: { text: readFileSync("programs/fir.s", "utf8"), inputs: { x: "3,-1,4,1", h: "2,-7,1" } },
  hazards: { text: hazards, inputs: {} },
};

const machines = {
  plain: { moduli: "5,7,9,11,16" },
  deep: { moduli: "15,16,17", clock: 17 },
  lanes: { moduli: "15,16,17", lanes: 2 },
};

/** Runs in the page. It steps by the key that a user would press, and reads what is drawn after each step. */
async function drawnPictures(cycles) {
  const all = (selector) => [...document.querySelectorAll(`.datapath ${selector}`)];
  const inRow = (element) => `${element.closest("[data-row]").dataset.row}: `;
  const texts = (selector) => all(selector).map((text) => inRow(text) + text.textContent);
  const pictures = [];
  for (let cycle = 1; cycle <= cycles; cycle++) {
    dispatchEvent(new KeyboardEvent("keydown", { key: "F10" }));
    while (all(`svg[aria-label$=" cycle ${cycle}"]`).length === 0) await new Promise((next) => setTimeout(next, 2));
    const lines = (part) =>
      all(`[data-part=${part}] title`).flatMap((title) =>
        title.textContent
          .split("\n")
          .slice(1)
          .map((line) => inRow(title) + line),
      );
    pictures[cycle] = {
      stages: all("[data-pc]").map(
        ({ dataset: { stage, pc, state } }) => `${stage} ${pc}${state === "squashed" ? " squashed" : ""}`,
      ),
      bubble: all("[data-bubble][data-stage=EX]").map(({ dataset }) => dataset.bubble),
      reads: lines("registers"),
      forwards: all("[data-forward] text").flatMap((text) =>
        text.textContent.split(", ").map((part) => `${text.parentElement.dataset.forward} ${inRow(text)}${part}`),
      ),
      writes: lines("write-back"),
      loads: lines("memory")
        .filter((line) => line.includes("="))
        .map((line) => line.replace(/: .* =/, ":  =")),
      stores: lines("memory").filter((line) => line.includes("←")),
      equations: [...texts(".equation"), ...lines("alu")],
      totals: texts(".totals"),
    };
  }
  return pictures;
}

describe.each(Object.keys(machines))("on the %s machine", (machineName) => {
  test.each(Object.keys(programs))("every cycle of %s is drawn as the trace has it", async (name) => {
    const [machine, { text, inputs }] = [machines[machineName], programs[name]];
    const file = scratch();
    const { cycles, pipeline, channels, converters, accumulateLatency } = (
      await rns(
        ...["run", file("p.s", text), "--pipeline", "--cycles", "1:200", "--trace", file("trace"), "--json"],
        ...Object.entries(machine).flatMap(([key, value]) => [`--${key}`, String(value)]),
        ...Object.entries(inputs).flatMap(([input, values]) => ["--in", `${input}=${values}`]),
      )
    ).json;
    expect(cycles).toBeLessThan(200);
    const latencyOf = (wanted) => [...channels[0].units, ...converters].find(({ op }) => op === wanted).latency;
    expect(latencyOf("mac") > 1).toBe(machineName === "deep");
    const moduli = machine.moduli.split(",").map(Number);
    const [, ...trace] = readFileSync(file("trace"), "utf8").trim().split("\n");
    const expected = expectedPictures({
      trace: trace.map((line) => JSON.parse(line)),
      rows: pipeline.rows,
      latencies: { neg: latencyOf("neg"), rev: latencyOf("rev"), accumulatorAt: latencyOf("mac") - accumulateLatency },
      lanes: machine.lanes ?? 0,
      ...{ moduli, cycles },
    });
    for (const kind of ["forwards", "loads", "stores", "equations"])
      expect(expected.some((picture) => picture[kind].length > 0)).toBe(true);

    const typed = Object.entries(inputs).map(([input, values]) => ({ name: input, text: values }));
    const { page, sees } = await open({
      work: { files: [{ name: "p.s", text }], machine, inputs: typed },
      view: { tab: "Step", stride: "cycle" },
    });
    await sees(".position", "Cycle 0");
    const drawn = await page.evaluate(drawnPictures, cycles);
    for (let cycle = 1; cycle <= cycles; cycle++) {
      for (const kind of ["stages", "bubble", "reads", "forwards", "writes", "loads", "stores", "totals"])
        expect
          .soft(drawn[cycle][kind].toSorted(), `${kind} in cycle ${cycle}`)
          .toEqual(expected[cycle][kind].toSorted());
      for (const equation of expected[cycle].equations)
        expect
          .soft(
            drawn[cycle].equations.map((text) => text.replace(/ mod \d+$/, "")),
            `cycle ${cycle}`,
          )
          .toContain(equation);
      for (const equation of drawn[cycle].equations) {
        const [, row, a, b, c, y] = (/^(\d): (\d+) × (\d+) \+ (\d+) ≡ (\d+)/.exec(equation) ?? []).map(Number);
        if (row !== undefined) expect((a * b + c) % moduli[row], equation).toBe(y);
      }
    }
  });
});

test("a unit opens to its blocks and gates, with this cycle's values or typed ones", async () => {
  const { page, click, sees, field, textOf, button, download } = await open({
    work: { files: [{ name: "p.s", text: mac }], machine: { moduli: "3,5,7" } },
    view: { tab: "Step", cycle: 6, stride: "cycle" },
  });
  const { critical } = (await rns("paths", "--moduli", "3,5,7", "--json")).json.channels[1];
  const drawnText = (selector) => page.locator(`.schematic-drawing ${selector}`).allTextContents();
  const result = async () => (await drawnText(".terminal text")).filter((text) => text.startsWith("y[")).sort();
  await click(/^MAC mod 5:/);
  await sees(".explorer output", "3 × 2 + 0 ≡ 1 mod 5");
  await expect.poll(() => drawnText(".title"), { timeout: 60_000 }).toContain("y = 1");

  await page.getByRole("button", { name: /^Open the gates of .*carry-save tree/ }).click();
  await sees(".explorer .key", "A thick blue wire is 1");
  await click("All gates");
  await expect.poll(result, { timeout: 60_000 }).toEqual(["y[0]: 1", "y[1]: 0", "y[2]: 0"]);
  expect((await drawnText(".critical .symbol .note")).sort()).toEqual(
    critical.gates.map(({ kind, arrival }) => `${kind} ${arrival}`).sort(),
  );

  await field("c").fill("3");
  await sees(".explorer output", "3 × 2 + 3 ≡ 4 mod 5");
  expect(await result()).toEqual(["y[0]: 0", "y[1]: 0", "y[2]: 1"]);
  await field("c").fill("three");
  await sees(".explorer .problem", "must be an integer");
  await click("Use this cycle's values");
  await click("Back");
  await sees(".explorer output", "idle");

  const width = async () => (await page.locator(".symbol").first().boundingBox()).width;
  const fitted = await width();
  await click("Zoom in on the schematic");
  expect((await width()) / fitted).toBeCloseTo(2, 1);
  expect(String(await download("Save the schematic as SVG"))).toMatch(/^<svg.*y\[2\]: /s);
  await click("‹ Datapath");
  await button(/^MAC mod 5:/).waitFor();
  expect(await textOf(".position")).toContain("Cycle 5");
});

test("a unit too large to draw has its overview", async () => {
  const { sees } = await open({
    work: { files: [{ name: "p.s", text: mac }] },
    view: { tab: "Step", unit: { op: "mac", channel: 2, block: "*" } },
  });
  await sees(".schematic", /too many to draw.*each at the time it settles/);
});

test("the debugger pauses at ebreak, takes a register's new value, and goes on", async () => {
  const { click, sees, field } = await open({
    work: { files: [{ name: "p.s", text: "rns.li r1, 6\nebreak\nrns.sqr r1, r1\nrns.rev a0, r1\nli a7, 1\necall" }] },
  });
  await click("Continue");
  await sees(".position", "paused after ebreak");
  await field("Register").fill("r1");
  await field("becomes").fill("-0x10");
  await click("Set");
  await sees(".residues", "r1 -16 ");
  await click("Continue");
  await sees(".printed", /^256$/);
});
