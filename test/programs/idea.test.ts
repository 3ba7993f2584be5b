import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { noise, rns, scratch } from "../support.ts";
import { ideaEncrypt } from "./references.ts";
import { runner, slowMachine } from "./runner.ts";

const idea = runner("idea");
const bytes = (count, seed) => noise(count, 8, seed).map((value) => value + 128);
const [key, zeros, ones] = [bytes(16, 1), new Array(16).fill(0), new Array(16).fill(255)];
const data = [...zeros.slice(8), ...ones.slice(8), ...bytes(16, 2)];

const withChannel = ["three:n=16", "four:n=8,k=8", "complex:n=8,k=8", "65537"];
const withoutChannel = ["three:n=11", "binary:w=18,acc=33", "251,253,255,256,257"];

test.each([...[...withChannel, ...withoutChannel].map((moduli) => ({ moduli })), slowMachine])(
  "encrypts and decrypts on the gates of %o",
  (machine) => {
    const [out, options] = [ideaEncrypt(key, data), { ...machine, engine: "gate" }];
    expect(idea({ key, data }, {}, options).outputs).toEqual({ out });
    expect(idea({ key, data: out }, { DECRYPT: 1 }, options).outputs).toEqual({ out: data });
  },
);

test.each(["three:n=16", "three:n=11", "binary:w=18,acc=33"])("takes the word 0 for 2^16 on %s", (moduli) => {
  for (const key of [zeros, ones]) {
    const out = ideaEncrypt(key, data);
    expect(idea({ key, data }, {}, { moduli }).outputs).toEqual({ out });
    expect(idea({ key, data: out }, { DECRYPT: 1 }, { moduli }).outputs).toEqual({ out: data });
  }
});

test.each(withChannel.slice(0, 3))("on %s only the channel of 65537 works, and decryption squares", (moduli) => {
  const busy = (DECRYPT) =>
    idea({ key, data: zeros }, { DECRYPT }, { moduli, engine: "gate" }).channels.flatMap(({ modulus, units }) =>
      units.filter(({ energy }) => energy > 0).map(({ op }) => `${modulus} ${op}`),
    );
  expect(busy(0)).toEqual(["65537 mac"]);
  expect(busy(1).sort()).toEqual(["65537 mac", "65537 mul", "65537 sqr"]);
});

test.each(["three:n=10", "binary:w=16,acc=40"])("overflows on %s", (moduli) => {
  expect(idea({ key, data }, {}, { moduli }).status).toBe("overflow");
});

test("takes a raw file there and back", async () => {
  const file = scratch();
  const [keyFile, plain] = [file("key", Buffer.from(key)), file("plain.bin", Buffer.from(data))];
  const pass = (from, to, DECRYPT) =>
    rns("run", "idea", `--in=key=${keyFile}`, `--in=data=${from}`, `--out=out=${to}`, `--param=DECRYPT=${DECRYPT}`);
  await pass(plain, file("secret.bin"), 0);
  await pass(file("secret.bin"), file("back.bin"), 1);
  expect([...readFileSync(file("secret.bin"))]).toEqual(ideaEncrypt(key, data));
  expect([...readFileSync(file("back.bin"))]).toEqual(data);
});

test.each([
  [15, 8, "the key must be 16 bytes (32 hex digits), but its length is 15"],
  [17, 8, "its length is 17"],
  [16, 9, "data must be whole blocks of 8 bytes, but its length is 9"],
])("refuses a key of %i bytes with data of %i", (keyLength, dataLength, message) => {
  expect(() => idea({ key: bytes(keyLength, 1), data: bytes(dataLength, 2) })).toThrow(message);
});

test("says what to pad the data to", () => {
  const refusal = expect.objectContaining({ help: expect.stringContaining("pad it to 16 ") });
  expect(() => idea({ key: bytes(16, 1), data: bytes(9, 2) })).toThrow(refusal);
});
