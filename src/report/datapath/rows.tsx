import type { VNode } from "preact";
import { unitKinds } from "../../../isa/unit-kinds.ts";
import type { Forward, Frame, Transfer, UnitWork } from "../../debug/frame.ts";
import { signedText } from "../typeset.ts";
import { aluText } from "./equations.ts";
import { type Layout, latchAfter, type Row, rightOf } from "./layout.ts";
import { type Outline, zoneOf } from "./outline.ts";
import { characterWidth, fitted, type Line, Lines, type Point, Store, Wire } from "./shapes.tsx";
import { tintOf } from "./style.ts";
import { DelayBar, type OnOpen, UnitGroup } from "./units.tsx";

/** The rows of the picture: the scalar core, the shared units, and a channel. */

export interface Scene {
  readonly outline: Outline;
  readonly layout: Layout;
  readonly frame: Frame | undefined;
  readonly onOpen: OnOpen | undefined;
}

/** A row of the scalar core has no channel. */
interface RowProps extends Scene {
  readonly row: Row;
  readonly channel?: number;
}

/** Those of some transfers that pass along a row. */
function inRow<Each extends Transfer>(transfers: readonly Each[] = [], channel: number | undefined): Each[] {
  return transfers.filter(({ residues }) => (residues === undefined) === (channel === undefined));
}

function linesOf(transfers: readonly Transfer[] | undefined, sign: string, channel: number | undefined): Line[] {
  return inRow(transfers, channel).map(({ number, name, value, residues }) => ({
    number,
    text: `${name} ${sign} ${signedText(residues?.[channel ?? 0] ?? value)}`,
  }));
}

/** A wire level with the lower part of a row, which passes under the forward converter. */
function levelOf({ y, height }: Row): number {
  return y + height - 7;
}

/** The two paths from the pipeline registers after EX and before WB, back to the units' inputs. */
function ForwardingPaths({ layout, frame, row, channel }: RowProps): VNode {
  const { columns, residueBus } = layout;
  const path = (from: Forward["from"], start: number, drop: number, labelAt: number): VNode => {
    const forwards = inRow(frame?.forwards, channel).filter((forward) => forward.from === from);
    const y = row.y + row.height + drop;
    const end = residueBus - 7;
    const points: Point[] = [
      [start, levelOf(row)],
      [start, y],
      [end, y],
      [end, levelOf(row) + 1],
    ];
    if (forwards.length === 0) return <Wire key={from} points={points} class="idle-path" joins />;
    const { text, size } = fitted(
      linesOf(forwards, "=", channel)
        .map((line) => line.text)
        .join(", "),
      210,
      11,
    );
    const width = text.length * characterWidth * size + 8;
    return (
      <g key={from} data-forward={from}>
        <Wire points={points} class="forwarding" />
        <rect class="paper" x={labelAt - width / 2} y={y - 4.5} width={width} height={9} rx={3} />
        <text class="mono middle alert" style={{ fontSize: `${size}px` }} x={labelAt} y={y + 0.35 * size}>
          {text}
        </text>
      </g>
    );
  };
  return (
    <>
      {path("WB", columns.WB.x - 4, 11.5, columns.MEM.x - 40)}
      {path("MEM", columns.MEM.x - 4, 5.5, columns.EX.x + 150)}
    </>
  );
}

/** What every row has: registers in ID, a memory in MEM, the write-back, and the wires between. */
function Storage(props: RowProps): VNode {
  const { outline, layout, frame, row, channel } = props;
  const { ID, MEM, WB } = layout.columns;
  const y = levelOf(row);
  const kind = channel === undefined ? "scalar" : "residue";
  const [loads, stores] = [linesOf(frame?.loads, "=", channel), linesOf(frame?.stores, "←", channel)];
  const passing = frame?.occupants.find(({ stage }) => stage === "MEM");
  const writes = inRow(frame?.writes, channel);
  return (
    <>
      {outline.forwarding && <ForwardingPaths {...props} />}
      <Wire
        points={[
          [rightOf(ID), y],
          [latchAfter(ID) - 3, y],
        ]}
        class={tintOf(inRow(frame?.reads, channel)[0])}
        joins
      />
      <Wire
        points={[
          [latchAfter(layout.columns.EX), y],
          [MEM.x, y],
        ]}
        class={loads.length + stores.length > 0 ? tintOf(passing) : ""}
      />
      <Wire
        points={[
          [rightOf(MEM), y],
          [WB.x - 10, y],
        ]}
        class={tintOf(inRow(frame?.loads, channel)[0])}
        joins
      />
      <Wire
        points={[
          [WB.x - 10, y],
          [WB.x, y],
        ]}
        class={tintOf(writes[0])}
      />
      <Store
        box={{ ...ID, ...row }}
        part="registers"
        caption={`${kind} registers`}
        lines={linesOf(frame?.reads, "=", channel)}
      />
      <Store
        box={{ ...MEM, ...row }}
        part="memory"
        caption={channel === undefined ? "data memory" : "residue memory"}
        lines={[...loads, ...stores]}
      />
      <Store
        box={{ ...WB, ...row }}
        part="write-back"
        caption="to the registers"
        lines={linesOf(writes, "←", channel)}
      />
    </>
  );
}

export function ScalarRow(scene: Scene): VNode {
  const { outline, layout, frame } = scene;
  const { columns, units, scalar: row } = layout;
  const y = levelOf(row);
  const fetched = frame?.occupants.filter(({ stage }) => stage === "IF") ?? [];
  const alu = frame?.alu;
  const converting = frame?.work.find(({ op, stage }) => zoneOf(op) === "entry" && stage === 0);
  const adder = { delay: outline.scalarAdderDelay, stages: 1, setsClock: false };
  return (
    <g data-row="scalar">
      <Wire
        points={[
          [rightOf(columns.IF), y],
          [columns.ID.x, y],
        ]}
        class={tintOf(fetched[0])}
      />
      <Wire
        points={[
          [latchAfter(columns.ID), y],
          [units.x, y],
        ]}
        class={tintOf(alu ?? converting)}
      />
      <Wire
        points={[
          [rightOf(units), y],
          [latchAfter(columns.EX) - 3, y],
        ]}
        class={tintOf(alu)}
      />
      <Storage {...scene} row={row} />
      <Store
        box={{ ...columns.IF, ...row }}
        part="fetch"
        caption="instruction memory"
        lines={fetched.map(({ number, pc }) => ({ number, text: `pc = 0x${pc.toString(16)}` }))}
      />
      <Store
        box={{ ...units, ...row }}
        part="alu"
        caption={`scalar ALU, delay ${Math.round(adder.delay)}`}
        lines={alu ? [{ number: alu.number, text: aluText(alu) }] : []}
      />
      <DelayBar box={{ x: rightOf(units) - 46, y: row.y + 6, width: 40, height: 3 }} outline={outline} unit={adder} />
    </g>
  );
}

function workIn(frame: Frame | undefined, zone: ReturnType<typeof zoneOf>, channel?: number): UnitWork[] {
  return frame?.work.filter((work) => zoneOf(work.op) === zone && work.channel === channel) ?? [];
}

/** The shared units, with the bus that brings them residues and the bus that carries binary words. */
export function SharedRow({ outline, layout, frame, onOpen }: Scene): VNode {
  const { shared: row, scalar, channels, units, residueBus, binaryBus, columns } = layout;
  const work = workIn(frame, "shared");
  const last = channels[channels.length - 1];
  const reading = work.find(({ op, stage }) => stage === 0 && Object.values(unitKinds[op].ports).includes("value"));
  const converting = frame?.work.find(({ op, stage }) => zoneOf(op) === "entry" && stage === 0);
  const lastEntry = outline.units.findLast(({ op }) => zoneOf(op) === "entry")?.channel;
  const busEnd = lastEntry === undefined ? row && row.y + row.height / 2 : channels[lastEntry].y + 20;
  return (
    <g data-row="shared">
      {busEnd && (
        <Wire
          points={[
            [binaryBus, levelOf(scalar)],
            [binaryBus, busEnd],
          ]}
          class={tintOf(converting)}
          joins
        />
      )}
      {row && (
        <>
          <Lines box={{ ...columns.IF, ...row }} lines={[{ text: "all channels", class: "caption" }]} largest={12} />
          <Wire
            points={[
              [residueBus, levelOf(last)],
              [residueBus, row.y + row.height / 2],
              [units.x, row.y + row.height / 2],
            ]}
            class={tintOf(reading)}
          />
          <Wire
            points={[
              [rightOf(units), row.y + row.height / 2],
              [binaryBus, row.y + row.height / 2],
            ]}
            class={tintOf(work.at(0))}
            joins
          />
          <UnitGroup
            box={{ ...units, ...row }}
            units={outline.units.filter(({ op }) => zoneOf(op) === "shared")}
            {...{ outline, work, onOpen }}
          />
        </>
      )}
    </g>
  );
}

export function ChannelRow({ channel, ...scene }: Scene & { channel: number }): VNode {
  const { outline, layout, frame, onOpen } = scene;
  const { columns, units, entry, binaryBus } = layout;
  const row = layout.channels[channel];
  const y = levelOf(row);
  const { name, form } = outline.channels[channel];
  const own = outline.units.filter((unit) => unit.channel === channel);
  const zone = (
    wanted: ReturnType<typeof zoneOf>,
  ): Pick<Parameters<typeof UnitGroup>[0], "units" | "work" | "outline" | "onOpen"> => ({
    units: own.filter(({ op }) => zoneOf(op) === wanted),
    work: workIn(frame, wanted, channel),
    outline,
    onOpen,
  });
  const [arithmetic, converter, lanes] = [zone("arithmetic"), zone("entry"), zone("lanes")];
  const starting = arithmetic.work.find(({ stage }) => stage === 0);
  const isFinishing = ({ op, stage }: UnitWork): boolean =>
    own.some((unit) => unit.op === op && unit.stages === stage + 1);
  const [computed, converted] = [arithmetic.work.find(isFinishing), converter.work.find(isFinishing)];
  const fromMemory = arithmetic.work.find((work) => work.fromMemory && work.stage === 0);
  const totals = frame?.accumulators.map((residues) => residues[channel]) ?? [];
  const footnote = { text: `totals ${totals.join(" ")}${outline.lanes > totals.length ? " …" : ""}`, class: "totals" };
  const labels = [{ text: `mod ${name}`, class: own.some(({ setsClock }) => setsClock) ? "heading alert" : "heading" }];
  return (
    <g data-row={channel}>
      <Lines
        box={{ ...columns.IF, ...row }}
        lines={form === name ? labels : [...labels, { text: form, class: "caption" }]}
        largest={15}
      />
      <Wire
        points={[
          [latchAfter(columns.ID), y],
          [units.x, y],
        ]}
        class={tintOf(starting)}
        joins={arithmetic.units.length === 0}
      />
      <Wire
        points={[
          [units.x, y],
          [latchAfter(columns.EX) - 3, y],
        ]}
        class={tintOf(computed ?? converted)}
      />
      {converter.units.length > 0 && (
        <>
          <Wire
            points={[
              [binaryBus, row.y + 20],
              [entry.x, row.y + 20],
            ]}
            class={tintOf(converter.work.find(({ stage }) => stage === 0))}
          />
          <Wire
            points={[
              [rightOf(entry), row.y + 20],
              [rightOf(entry) + 5, row.y + 20],
              [rightOf(entry) + 5, y],
            ]}
            class={tintOf(converted)}
            joins
          />
        </>
      )}
      {fromMemory && (
        <Wire
          points={[
            [latchAfter(columns.MEM), row.y + 4],
            [latchAfter(columns.MEM), row.y - 2.5],
            [units.x - 6, row.y - 2.5],
            [units.x - 6, row.y + 14],
            [units.x + 1, row.y + 14],
          ]}
          class={tintOf(fromMemory)}
        />
      )}
      <Storage {...scene} row={row} channel={channel} />
      <UnitGroup box={{ ...units, ...row }} {...arithmetic} />
      <UnitGroup box={{ ...entry, y: row.y, height: row.height - 12 }} {...converter} isTerse />
      <UnitGroup box={{ ...columns.lanes, ...row }} {...lanes} footnote={frame && footnote} />
    </g>
  );
}
