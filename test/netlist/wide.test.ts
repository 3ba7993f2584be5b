import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { settle } from "../../src/netlist/evaluate.ts";
import { gatesOf, Kind, withStuckGate } from "../../src/netlist/netlist.ts";
import { WideEvaluator } from "../../src/netlist/wide/evaluator.ts";
import { blockSize } from "../../src/netlist/wide/kernels.ts";
import { layOut, mostBytes } from "../../src/netlist/wide/layout.ts";
import { lower } from "../../src/netlist/wide/lowering.ts";
import { Step } from "../../src/netlist/wide/steps.ts";

const inputBits = 5;

/**
 * Full adders and selectors in every polarity, written node by node so that nothing is folded. With a `slip`, one wire
 * in so many is inverted or taken from elsewhere, which makes circuits that only look like those cells.
 */
function cellsAtRandom(seed: number, count: number, slip?: number) {
  const random = new Random(seed);
  const nodes = [[Kind.zero], [Kind.one], ...Array.from({ length: inputBits }, () => [Kind.input])];
  const add = (...node) => nodes.push(node) - 1;
  const not = (node) => add(Kind.not, node);
  const wire = (node) =>
    slip === undefined || random.index(slip) > 0 ? node : random.index(2) ? not(node) : random.index(nodes.length);
  const oneOf = (...ways) => random.pick(ways)();
  const and = (a, b) =>
    oneOf(
      () => add(Kind.and, wire(a), wire(b)),
      () => not(add(Kind.nand, wire(b), wire(a))),
      () => add(Kind.nor, not(wire(a)), not(wire(b))),
      () => not(add(Kind.or, not(wire(b)), not(wire(a)))),
    );
  const or = (a, b) => not(and(not(a), not(b)));
  const xor = (a, b) =>
    oneOf(
      () => add(Kind.xor, wire(a), wire(b)),
      () => add(Kind.xnor, not(wire(b)), wire(a)),
      () => not(add(Kind.xor, wire(b), not(wire(a)))),
    );
  const inputs = Array.from({ length: inputBits }, (_, bit) => 2 + bit);
  const signals = [...inputs];
  for (let cell = 0; cell < count; cell++) {
    const [a, b, c, d] = [0, 1, 2, 3]
      .map(() => random.pick(signals))
      .map((node) => (random.index(2) ? node : not(node)));
    if (cell % 2 === 0) {
      const differ = xor(a, b);
      signals.push(xor(differ, c), or(and(a, b), and(differ, c)));
    } else signals.push(or(and(a, b), and(and(not(a), c), d)));
  }
  const pin = (index) => Int32Array.from(nodes, (node) => node[index] ?? 0);
  return {
    kind: Uint8Array.from(nodes, ([kind]) => kind),
    a: pin(1),
    b: pin(2),
    c: pin(3),
    block: new Uint16Array(nodes.length),
    blocks: [{ name: "", adapter: false }],
    inputs: [{ name: "a", nodes: inputs }],
    outputs: [{ name: "y", nodes: signals.slice(-32) }],
  };
}

function expectSameAsGateByGate(netlist, seed: number) {
  const values = new Int32Array(netlist.kind.length);
  // Bit i of a node's word is its value for input i.
  for (const [bit, node] of netlist.inputs[0].nodes.entries())
    for (let input = 0; input < 32; input++) values[node] |= ((input >> bit) & 1) << input;
  settle(netlist, values);
  const random = new Random(seed);
  const inputs = Array.from({ length: blockSize }, () => random.index(32));
  let toggles = 0;
  for (const gate of gatesOf(netlist))
    for (let at = 0; at < blockSize; at++)
      toggles += ((values[gate] >> inputs[at]) ^ (values[gate] >> (inputs[at - 1] ?? 0))) & 1;
  const outputAt = (input) =>
    netlist.outputs[0].nodes.reduce((word, node, bit) => word | (((values[node] >> input) & 1) << bit), 0);

  const evaluator = new WideEvaluator(mostBytes(netlist) + 4 * blockSize + 256);
  const circuit = layOut(netlist);
  const results = evaluator.evaluateAll(
    circuit,
    inputs.slice(0, 200).map((input) => [BigInt(input)]),
  );
  expect(results.map(([word]) => Number(word) | 0)).toEqual(inputs.slice(0, 200).map(outputAt));

  const free = evaluator.heap.subarray(Math.ceil(circuit.bytes / 4));
  const [table, picks] = [free.subarray(0, 32), free.subarray(32, 32 + blockSize)];
  table.set([...table.keys()]);
  picks.set(inputs);
  evaluator.lookUp(circuit.inputs[0], table, {
    first: picks.byteOffset,
    end: picks.byteOffset + 4 * blockSize,
    stride: 4,
  });
  expect(evaluator.runCounting()).toBe(toggles);
}

test("full adders and one-hot selectors become one step each, however their inversions lie", () => {
  const netlist = cellsAtRandom(1, 40);
  const steps = lower(netlist).operations.map(({ step }) => step);
  expect([Step.fullAdder, Step.oneHot].map((kind) => steps.filter((step) => step === kind).length)).toEqual([20, 20]);
  expectSameAsGateByGate(netlist, 1);
});

test("circuits that are nearly such cells, or have a stuck gate, keep their values and toggles", () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(4, 12, 40), fc.nat(), (seed, slip, stuck) => {
      const netlist = cellsAtRandom(seed, 24, slip);
      const gates = gatesOf(netlist);
      expectSameAsGateByGate(withStuckGate(netlist, gates[stuck % gates.length], stuck % 2), seed);
    }),
    { numRuns: 100 },
  );
});
