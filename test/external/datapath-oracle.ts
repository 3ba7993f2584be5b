/**
 * What the picture of the datapath should say in each cycle. It is worked out from `rns run --trace` and `--pipeline`,
 * with plain integers and the rules of docs/reference/pipeline.md, and shares no code with the drawing.
 */

const signed = (value) => String(value).replace("-", "−");
const mod = (value, modulus) => ((Number(value) % modulus) + modulus) % modulus;
const isResidue = (value) => typeof value === "string";
const isRegister = (name) => /^(r\d+|[ast]\d+|ra|sp|gp|tp)$/.test(name);

function parsed({ instruction }) {
  const [name, ...operands] = instruction.split(/[\s,()]+/);
  const readsFirst = /^(b|s[bhw]$|jr$|rns\.(st|sw|mac|msu|loop$|lane\.(ld|mac)))/.test(name);
  return { name, operands, sources: [...new Set(operands.slice(readsFirst ? 0 : 1).filter(isRegister))] };
}

/** An advanced pointer is written back two cycles after EX. A lane is cleared in MEM, and adds in its last stage. */
function writtenAt({ instruction, cycle, writeBack }, place) {
  if (place.startsWith("lane.")) return instruction.includes("mac") ? writeBack - 1 : cycle + 1;
  if (!isRegister(place)) return writeBack - 1;
  return instruction.includes(`(${place})`) ? cycle + 2 : writeBack;
}

export function expectedPictures({ trace, rows, moduli, cycles, latencies, lanes }) {
  const lastWriter = (entry, name) => trace.slice(0, trace.indexOf(entry)).findLast(({ writes }) => name in writes);
  const before = (entry, name) => lastWriter(entry, name)?.writes[name] ?? (/^r\d/.test(name) ? "0" : 0);
  const inRows = (name, sign, value) =>
    isResidue(value)
      ? moduli.map((modulus, row) => `${row}: ${name} ${sign} ${mod(value, modulus)}`)
      : [`scalar: ${name} ${sign} ${signed(value)}`];
  const pictures = Array.from({ length: cycles + 1 }, () => ({
    stages: [],
    bubble: [],
    reads: [],
    forwards: [],
    writes: [],
    loads: [],
    stores: [],
    equations: [],
    totals: [],
  }));

  for (const { start, cells, pc, kind } of rows)
    for (const [offset, stage] of cells.entries())
      pictures[start + offset]?.stages.push(`${stage} ${pc}${kind === "flushed" ? " squashed" : ""}`);

  const cells = new Map();
  for (const entry of trace) {
    const { cycle, decode, writeBack, stall, flushed, writes } = entry;
    const { name, operands, sources } = parsed(entry);
    const multipliesCells = /^rns\.mac\.(mem|circ)/.test(name);

    for (let at = decode + 1; at < cycle; at++) pictures[at].bubble.push(stall.cause);
    for (let at = cycle + 1; at <= cycle + flushed; at++) pictures[at].bubble.push("branch");

    for (const source of sources) {
      for (let at = decode; at < cycle; at++) {
        const written = trace.findLast((each) => source in each.writes && writtenAt(each, source) <= at);
        pictures[at].reads.push(...inRows(source, "=", written?.writes[source] ?? before(trace[0], source)));
      }
      // A loop takes its count in ID. A MAC takes its accumulator when it gets to the stage that adds.
      const isAccumulator = /^rns\.(mac|msu)/.test(name) && source === operands[0];
      const toMac = multipliesCells ? 2 : name === "rns.msu" ? latencies.neg : 0;
      const needed = name === "rns.loop" ? cycle - 1 : cycle + (isAccumulator ? toMac + latencies.accumulatorAt : 0);
      const producer = lastWriter(entry, source);
      if (producer && writtenAt(producer, source) >= Math.max(cycle, needed)) {
        const path = writtenAt(producer, source) === needed ? "WB" : "MEM";
        pictures[needed].forwards.push(
          ...inRows(source, "=", producer.writes[source]).map((text) => `${path} ${text}`),
        );
      }
    }

    for (const [place, value] of Object.entries(writes)) {
      const { writes: registers, stores } = pictures[writtenAt(entry, place)];
      if (!place.startsWith("lane.")) (isRegister(place) ? registers : stores).push(...inRows(place, "←", value));
    }

    // The trace does not name what was loaded, so only the values are compared. The programs use no offsets into cells.
    const pointers = [...entry.instruction.matchAll(/\((\w+)\)/g)].map(([, register]) => before(entry, register));
    const loaded = /^(lw|rns\.lw)/.test(name)
      ? [writes[operands[0]]]
      : name === "rns.lane.rev"
        ? [String(before(entry, `lane.acc[${pointers[0]}]`))]
        : /^rns\.(ld|mac\.|lane\.)/.test(name)
          ? pointers.map((cell) => cells.get(cell) ?? "0")
          : [];
    pictures[cycle + 1].loads.push(...loaded.flatMap((value) => inRows("", "=", value)));
    if (name.startsWith("rns.st")) cells.set(pointers[0], before(entry, operands[0]));

    // A unit shows its equation in its last cycle, at the latest.
    const equate = (left, result) =>
      pictures[writeBack - (multipliesCells || name.includes("lane") ? 1 : 2)].equations.push(
        ...moduli.map((modulus, row) => `${row}: ${left((value) => mod(value, modulus))} ≡ ${mod(result, modulus)}`),
      );
    const [d, a, b] = operands.map((operand) => (isRegister(operand) ? before(entry, operand) : operand));
    const sign = { "rns.add": "+", "rns.sub": "−", "rns.mul": "×" }[name];
    if (sign) equate((of) => `${of(a)} ${sign} ${of(b)}`, writes[operands[0]]);
    if (name === "rns.mac") equate((of) => `${of(a)} × ${of(b)} + ${of(d)}`, writes[operands[0]]);
    if (name === "rns.msu") equate((of) => `${of(-a)} × ${of(b)} + ${of(d)}`, writes[operands[0]]);
    if (name === "rns.fwd" || name === "rns.li") equate(() => signed(a), writes[operands[0]]);
    if (multipliesCells) equate((of) => `${of(loaded[0])} × ${of(loaded[1])} + ${of(d)}`, writes[operands[0]]);
    if (name.startsWith("rns.lane.mac"))
      equate(
        (of) => `${of(loaded[0])} × ${of(writes["lane.op[0]"])} + ${of(before(entry, "lane.acc[0]"))}`,
        writes["lane.acc[0]"],
      );
    if (["rns.rev", "rns.scale", "rns.lane.rev"].includes(name)) {
      const [value, start] = name === "rns.lane.rev" ? [loaded[0], cycle + 2] : [a, cycle];
      const residues = moduli.map((modulus) => mod(value, modulus)).join(", ");
      pictures[start + latencies.rev - 1].equations.push(`shared: (${residues}) → ${signed(value)}`);
    }
    if (name === "addi" && operands[0] !== "zero") {
      const left = `${signed(operands[1] === "zero" ? 0 : a)} + ${signed(b)}`;
      pictures[cycle].equations.push(`scalar: ${left} → ${signed(writes[operands[0]])}`);
    }
  }

  for (let at = 1; lanes > 0 && at <= cycles; at++) {
    const totals = Array.from({ length: lanes }, (_, lane) => {
      const place = `lane.acc[${lane}]`;
      return trace.findLast((each) => place in each.writes && writtenAt(each, place) <= at)?.writes[place] ?? 0;
    });
    pictures[at].totals = moduli.map((m, row) => `${row}: totals ${totals.map((total) => mod(total, m)).join(" ")}`);
  }
  return pictures;
}
