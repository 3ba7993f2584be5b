import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { layoutOf } from "../../report/datapath/layout.ts";
import type { UnitOutline } from "../../report/datapath/outline.ts";
import { DatapathPicture } from "../../report/datapath/picture.tsx";
import { figure } from "../../report/table.ts";
import { counted } from "../../support/words.ts";
import { opNames } from "../parts/blocks.ts";
import { Scroller } from "../parts/scroller.tsx";
import { isNarrow, openedUnit } from "../state/view.ts";
import type { MachineView } from "../worker/analysis.ts";
import type { Snapshot } from "../worker/snapshot.ts";
import { UnitExplorer } from "./schematic/explorer.tsx";

/** The centre of the Step view: the whole processor in this cycle, or the inside of one of its units. */

interface DatapathProps {
  readonly at: Snapshot;
  readonly machine: MachineView;
}

function open({ op, channel }: UnitOutline): void {
  openedUnit.value = { op, channel };
}

/** The unit that is open, if this machine has it. */
export function openUnitOf({ outline }: Snapshot): UnitOutline | undefined {
  const opened = openedUnit.value;
  return opened && outline.units.find(({ op, channel }) => op === opened.op && channel === opened.channel);
}

function Inside({ at: { outline, frame }, machine, unit }: DatapathProps & { unit: UnitOutline }): VNode {
  const { op, channel, id, delay, stages } = unit;
  const back = useRef<HTMLButtonElement>(null);
  // The unit that was clicked has gone, and the focus with it.
  useLayoutEffect(() => {
    if (document.activeElement === document.body) back.current?.focus({ preventScroll: true });
  }, []);
  const close = (): void => {
    openedUnit.value = undefined;
    const chip = `[data-row="${channel ?? "shared"}"] [data-unit="${op}"]`;
    requestAnimationFrame(() => document.querySelector<SVGElement>(chip)?.focus());
  };
  const work = frame.work.find((each) => each.op === op && each.channel === channel);
  const progress = work && stages > 1 ? `; drawn whole, for the operation in stage ${work.stage + 1}` : "";
  return (
    <section class="inside padded" aria-label="Inside the unit">
      <div class="row wrapping">
        <button ref={back} type="button" class="small" onClick={close}>
          ‹ Datapath
        </button>
        <h2>
          {op === "lane" ? "lane 0" : opNames[op]} {channel !== undefined && `mod ${outline.channels[channel].name}`}
        </h2>
        <span class="faint">
          {id}: {figure(delay)} {outline.delayUnit} in {counted(stages, "cycle")} of {figure(outline.clock)}
          {progress}
        </span>
      </div>
      <UnitExplorer
        key={`${machine.key} ${op} ${channel}`}
        machine={machine}
        slot={{ op, channel }}
        block={openedUnit.value?.block}
        work={work ?? "idle"}
        onBlock={(block) => {
          openedUnit.value = { op, channel, block };
        }}
      />
    </section>
  );
}

function Processor({ outline: latest, frame }: Snapshot): VNode {
  // Each step brings a new copy, and the picture saves work only on the same object.
  const outline = useMemo(() => latest, [JSON.stringify(latest)]);
  const { width, height, columns } = layoutOf(outline, true);
  const scroller = useRef<HTMLElement>(null);
  // A phone has room for only a part, and starts on the units.
  useLayoutEffect(() => {
    if (isNarrow.peek()) scroller.current?.scrollTo((scroller.current.scrollWidth * columns.EX.x) / width, 0);
  }, []);
  // Up to five channels shrink to fit. More would be too small to read, and scroll.
  const style = { "--width": width, "--height": height, "--least-scale": outline.channels.length > 5 ? 0.8 : 0.6 };
  return (
    <div class="datapath" style={style}>
      <Scroller label="Datapath" element={scroller}>
        <DatapathPicture outline={outline} frame={frame} onOpen={open} />
      </Scroller>
    </div>
  );
}

export function Datapath({ at, machine }: DatapathProps): VNode {
  const unit = openUnitOf(at);
  if (unit !== undefined) return <Inside {...{ at, machine, unit }} />;
  return <Processor {...at} />;
}
