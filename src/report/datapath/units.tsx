import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { unitKinds } from "../../../isa/unit-kinds.ts";
import type { UnitWork } from "../../debug/frame.ts";
import { indices } from "../../math/integers.ts";
import { counted } from "../../support/words.ts";
import { figure } from "../table.ts";
import { equationOf } from "./equations.ts";
import type { Box } from "./layout.ts";
import type { Outline, UnitOutline } from "./outline.ts";
import { characterWidth, type Line, Lines } from "./shapes.tsx";
import { tintOf } from "./style.ts";

/** A group of units: a chip for each, and under the chips the equations that they are working on. */

export type OnOpen = (unit: UnitOutline) => void;

const chipHeight = 19;
const widestChip = 150;
const chipType = 10;

/** One track for each cycle that a unit takes, each a clock period long, filled as far as the unit needs it. */
export function DelayBar({
  box,
  outline,
  unit,
}: {
  box: Box;
  outline: Outline;
  unit: Pick<UnitOutline, "delay" | "stages" | "setsClock">;
}): VNode {
  const { clock, registerOverhead } = outline;
  const pitch = (box.width + 1) / unit.stages;
  const width = Math.max(pitch - 1, pitch / 2);
  return (
    <>
      {indices(unit.stages).map((stage) => {
        const logic = Math.max(0, Math.min(clock - registerOverhead, unit.delay - stage * (clock - registerOverhead)));
        const at = { ...box, x: box.x + stage * pitch };
        return (
          <g key={stage}>
            <rect class="track" {...at} width={width} />
            <rect
              class={unit.setsClock ? "delay alert" : "delay"}
              {...at}
              width={(width * (logic + registerOverhead)) / clock}
            />
          </g>
        );
      })}
    </>
  );
}

function equationIn({ channels }: Outline, work: UnitWork): string {
  return equationOf(work.op, work, work.channel === undefined ? undefined : channels[work.channel].name);
}

interface ChipProps {
  readonly box: Box;
  readonly outline: Outline;
  readonly unit: UnitOutline;
  readonly work: readonly UnitWork[];
  readonly onOpen: OnOpen | undefined;
}

function chip({ box, outline, unit, work, onOpen }: ChipProps): VNode {
  const { op, channel, id, delay, stages } = unit;
  const label = op === "lane" ? counted(outline.lanes, "lane") : unitKinds[op].label;
  const name = channel === undefined ? label : `${label} mod ${outline.channels[channel].name}`;
  const room = box.width - 3;
  const texts = [label, op].map((each) => `${each} ${Math.round(delay)}`);
  const text = texts.find((each) => each.length * characterWidth * (chipType - 1) <= room) ?? texts[1];
  const timing = `${figure(delay)} ${outline.delayUnit} in ${counted(stages, "cycle")} of ${figure(outline.clock)}`;
  const busy = work.map(
    (each) => `${op === "lane" ? `lane ${each.lane}, ` : ""}stage ${each.stage + 1}: ${equationIn(outline, each)}`,
  );
  const control = onOpen && {
    role: "button" as const,
    // Tab stops only at the units worth a look, or it would take a hundred presses to get past the picture.
    tabindex: work.length > 0 || unit.setsClock ? 0 : -1,
    onClick: () => onOpen(unit),
    onKeyDown: (event: KeyboardEvent) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      onOpen(unit);
    },
  };
  return (
    <g data-unit={op} {...control}>
      <title>{[`${name}: ${id}`, timing, ...busy].join("\n")}</title>
      <rect class="chip" rx={3} {...box} />
      {work
        .filter(({ lane }) => lane === 0)
        .map((each) => (
          <rect
            key={each.stage}
            class={tintOf(each)}
            rx={3}
            {...box}
            x={box.x + (each.stage * box.width) / stages}
            width={box.width / stages}
          />
        ))}
      <text
        class="mono middle"
        style={{ fontSize: `${Math.min(chipType, room / (characterWidth * text.length)).toFixed(1)}px` }}
        x={box.x + box.width / 2}
        y={box.y + 10.5}
      >
        {text}
      </text>
      <DelayBar
        box={{ x: box.x + 3, y: box.y + 13.5, width: box.width - 6, height: 3 }}
        outline={outline}
        unit={unit}
      />
    </g>
  );
}

/** Most units are idle in most cycles, and are then not drawn again. Their boxes follow from the outline. */
function Chip(props: ChipProps): VNode {
  const { outline, unit, work, onOpen } = props;
  return useMemo(() => chip(props), [outline, unit, onOpen, work.length > 0 && work]);
}

interface GroupProps extends Omit<ChipProps, "unit"> {
  readonly units: readonly UnitOutline[];
  /** A line to go under the equations. */
  readonly footnote?: Line;
  /** Leaves out "mod m", for a narrow box. */
  readonly isTerse?: boolean;
}

/** A unit of several stages shows the operation that is furthest on. Its tooltip lists the others. */
export function UnitGroup({ box, outline, units, work, footnote, isTerse, onOpen }: GroupProps): VNode | null {
  if (units.length === 0) return null;
  const pitch = Math.min(widestChip, (box.width - 4) / units.length);
  const left = box.x + (box.width - pitch * units.length) / 2;
  const workOf = ({ op }: UnitOutline): UnitWork[] => work.filter((each) => each.op === op);
  const isWorthALine = ({ op }: UnitOutline): boolean =>
    unitKinds[op].scope !== "entry" || !work.some((each) => each.op === "lane");
  const lines = units
    .filter(isWorthALine)
    .flatMap((unit) => workOf(unit).slice(0, 1))
    .map((each): Line => {
      const text = equationIn(outline, each);
      return { text: isTerse ? text.replace(/ mod .*/, "") : text, class: `equation ${each.op}` };
    });
  return (
    <g>
      <rect class="box" rx={5} {...box} />
      {units.map((unit, index) => (
        <Chip
          key={unit.op}
          box={{ x: left + index * pitch + 1, y: box.y + 3, width: pitch - 2, height: chipHeight }}
          work={workOf(unit)}
          {...{ outline, unit, onOpen }}
        />
      ))}
      <Lines
        box={{ ...box, y: box.y + chipHeight + 4, height: box.height - chipHeight - 5 }}
        lines={footnote ? [...lines, footnote] : lines}
        largest={15}
      />
    </g>
  );
}
