import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { tintOf } from "../../report/datapath/style.ts";
import { SaveButton } from "../parts/picture-tools.tsx";
import { Scroller } from "../parts/scroller.tsx";
import { useWidth } from "../parts/width.ts";
import { openedUnit } from "../state/view.ts";
import type { RowView, Snapshot } from "../worker/snapshot.ts";

function stageAt(row: RowView, cycle: number): VNode | null {
  const stage = row.cells[cycle - row.start];
  if (stage === undefined) return null;
  const isHeld = row.cells[cycle - row.start - 1] === stage;
  const title = row.isFlushed ? "squashed behind a jump" : isHeld ? `held in ${stage}` : undefined;
  return (
    <span class={row.isFlushed ? "stage flushed" : isHeld ? "stage held" : `stage ${tintOf(row)}`} title={title}>
      {stage}
    </span>
  );
}

/** Empty cycles share a cell, which makes the table far quicker to lay out. The present cycle always has its own. */
function cellsOf(row: RowView, columns: readonly number[], now: number): VNode[] {
  const standsAlone = (cycle: number): boolean => cycle === now || row.cells[cycle - row.start] !== undefined;
  const firsts = columns.filter((cycle, at) => at === 0 || standsAlone(cycle) || standsAlone(cycle - 1));
  return firsts.map((cycle, at) => (
    <td
      key={cycle}
      colSpan={(firsts[at + 1] ?? columns[0] + columns.length) - cycle}
      class={cycle === now ? "now" : undefined}
    >
      {stageAt(row, cycle)}
    </td>
  ));
}

/** As in the style sheet: the instructions take a share of the width, and the padding and line numbers some pixels. */
const labelShare = 0.31;
const marginPixels = 56;
const cyclePixels = 38;

/** Instructions down and cycles across, up to the present one. */
export function PipelineDiagram({ snapshot }: { snapshot: Snapshot }): VNode {
  const now = snapshot.cycle;
  const scroller = useRef<HTMLElement>(null);
  const room = Math.max(4, Math.floor((useWidth(scroller) * (1 - labelShare) - marginPixels) / cyclePixels));
  const columns = snapshot.columns.filter((cycle) => cycle > now - room).slice(0, room);
  const rows = snapshot.rows.filter(({ start, cells }) => start + cells.length > columns[0]);
  // An opened unit takes some of the height.
  useLayoutEffect(() => scroller.current?.scrollTo(0, scroller.current.scrollHeight), [now, room, openedUnit.value]);
  return (
    <div class="framed">
      <Scroller label="Pipeline diagram" class="pipeline" element={scroller}>
        <table>
          <thead>
            <tr>
              <th scope="col">Line</th>
              <th scope="col">Instruction</th>
              {columns.map((cycle) => (
                <th key={cycle} scope="col" class={cycle === now ? "now" : undefined} title={`cycle ${cycle}`}>
                  {cycle < 1000 ? cycle : `…${String(cycle).slice(-3)}`}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              // A loop draws one instruction many times, but only one is fetched in a cycle.
              <Fragment key={row.start}>
                <tr class={row.isFlushed ? "flushed" : undefined}>
                  <td>{row.line}</td>
                  <th scope="row" title={row.instruction}>
                    {row.instruction}
                  </th>
                  {cellsOf(row, columns, now)}
                </tr>
                {row.stall && (
                  <tr class="stall">
                    <td />
                    <td colSpan={columns.length + 1}>↳ {row.stall}</td>
                  </tr>
                )}
              </Fragment>
            ))}
          </tbody>
        </table>
        {now === 0 && (
          <p class="prompt">
            Nothing has been fetched yet. Press Step, or click a line's number for a breakpoint and press Continue.
          </p>
        )}
      </Scroller>
      <div class="picture-tools floating">
        <SaveButton name="the pipeline diagram" find={() => scroller.current?.querySelector("table")} />
      </div>
    </div>
  );
}
