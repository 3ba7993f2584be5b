import { expect, test } from "vitest";
import { rns } from "../support.ts";

test("list names each unit's operation and source", async () => {
  const { json } = await rns("units", "list", "--json");
  expect(json.units).toContainEqual(
    expect.objectContaining({ id: "cao2003-newcrt", op: "rev", citation: expect.stringContaining("Cao") }),
  );
  expect((await rns("units", "list", "--op", "sqr")).out).toMatch(/^sqr +vergos2004-squarer/m);
});

test("show sets the published figure beside ours, and says what was corrected", async () => {
  const { json } = await rns("units", "show", "efstathiou2004-booth", "--n", "8", "--json");
  expect(json).toMatchObject({ schema: 1, id: "efstathiou2004-booth", n: 8, published: { delay: 24, area: 396 } });
  expect(json.blocks.reduce((sum, { delay }) => sum + delay, 0)).toBe(json.delay);
  expect(json.blocks.reduce((sum, { area }) => sum + area, 0)).toBe(json.area);
  expect((await rns("units", "show", "efstathiou2004-booth", "--gates")).out).toMatch(
    /published: 24.*arrival.*What we corrected/s,
  );
});

test("eval follows a paper's example between the blocks", async () => {
  const { json } = await rns("units", "eval", "cao2003-newcrt", "--n", "3", "3", "6", "7", "20", "--json");
  expect(json.blocks.slice(0, 6).map(({ code }) => Number(code))).toEqual([3510, 1023, 910, 910, 1025, 4015]);
  expect([json.outputs[0].value, json.correct]).toEqual(["25630", true]);
  expect((await rns("units", "eval", "lv-yao-dim1", "--n", "8", "154", "199")).out).toContain("154, 199 gives 63");
  expect((await rns("units", "eval", "lv-yao-dim1", "--n", "8", "--codes", "0x99", "0xC6")).out).toContain(
    "154, 199 gives 63",
  );
  expect((await rns("units", "eval", "vergos2008-moma", "--n", "4", ..."4 12 16 4 16 9".split(" "))).out).toContain(
    "gives 10",
  );
});

test("compare ranks the units of one form by delay", async () => {
  const { json } = await rns("units", "compare", "--op", "add", "--n", "16", "--timing", "fanout", "--json");
  const delays = json.units.filter(({ fits }) => fits === "2^n+1").map(({ delay }) => delay);
  expect([delays.length > 10, delays]).toEqual([true, delays.toSorted((a, b) => a - b)]);
});

test("verify says what was exhaustive and what was sampled", async () => {
  const { code, out } = await rns("units", "verify", "vergos2002-ppd", "--samples", "20");
  expect([code, out]).toEqual([0, expect.stringMatching(/vergos2002-ppd +ok +31 +2-9 +10-32/)]);
  const { json } = await rns("units", "verify", "chaves2007-mul", "--n", "11", "--exhaustive", "--json");
  expect(json).toMatchObject({ status: "ok", results: [{ exhaustive: 1, sampled: 0, vectors: 2049 ** 2 }] });
});

test.each([
  ["show chaves2007", 2, "did you mean chaves2007-"],
  ["show reshadinezhad-mul1 --n 4", 2, "needs n = 2"],
  ["show chaves2007-mul --k 2", 2, "--k does not apply"],
  ["eval chaves2007-mul --n 4 17 1", 2, "from 0 to 16"],
  ["eval chaves2007-mul --n 4 1", 2, "takes 2 operands"],
  ["eval lv-yao-dim1 --n 4 --codes 17 1", 2, "not a diminished-1 code"],
  ["verify vassalos2011-mul-booth --n 5", 2, "even n"],
  ["verify --exhaustive", 2, "needs a unit and --n"],
  ["verify chaves2007-mul --n 32 --exhaustive", 5, "2^64 inputs"],
])("units %s is refused", async (command, code, message) => {
  expect(await rns("units", ...command.split(" "))).toMatchObject({ code, err: expect.stringContaining(message) });
});
