import type { VNode } from "preact";
import type { Comparison, Row, SweepResult } from "../../explore/sweep/format.ts";
import { tightRangeWarning } from "../../explore/sweep/margin.ts";
import { isMeasured } from "../../explore/sweep/rows.ts";
import { htmlOf } from "../../report/documents/html.ts";
import { sweepDocument } from "../../report/documents/sweep.ts";
import { leftOutText, libraryOf } from "../../report/physical.ts";
import { paretoPlot } from "../../report/plots/pareto.ts";
import { stepsCaption, stepsPlot } from "../../report/plots/steps.ts";
import type { PlotSpec } from "../../report/plots/style.ts";
import {
  costsText,
  costTablesByStep,
  reasonsByStep,
  smallestByStep,
  stepsFacts,
  stepsTable,
  stepsText,
} from "../../report/steps.ts";
import {
  allRows,
  bestRow,
  comparisonFacts,
  costTable,
  explorationFacts,
  libraryCostTable,
  reasons,
  titleOf,
  unitsText,
} from "../../report/sweep.ts";
import { cellText, isNumeric, type Table } from "../../report/table.ts";
import { FactList } from "../parts/fact-list.tsx";
import { Icon } from "../parts/icons.tsx";
import { Plot } from "../parts/plot.tsx";
import { download } from "../state/downloads.ts";
import { replaceMachine } from "../state/machine.ts";
import { setParameter } from "./run-settings.tsx";

function adopt({ machine, parameters = {} }: Row): void {
  replaceMachine(machine);
  for (const [name, value] of Object.entries(parameters)) setParameter(name, String(value));
}

/** `table` has a line for each of `rows`. */
function Costs({ table, rows, best }: { table: Table; rows: readonly Row[]; best?: Row }): VNode {
  const classOf = (column: number): string | undefined => (isNumeric(table, column) ? "number" : undefined);
  return (
    <table class="sweep">
      <thead>
        <tr>
          {[...table.columns, "try"].map((heading, column) => (
            <th key={heading} scope="col" class={classOf(column)}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={JSON.stringify([row.label, row.machine, row.parameters])} class={row === best ? "fresh" : undefined}>
            {table.columns.map((heading, column) => (
              <td key={heading} class={classOf(column)}>
                {cellText(table.rows[index][column])}
              </td>
            ))}
            <td>
              <button
                type="button"
                class="link"
                aria-label={`Use ${row.label}, row ${index + 1}`}
                onClick={() => adopt(row)}
              >
                Use
              </button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function compactPareto(result: SweepResult, width: number): PlotSpec | undefined {
  return paretoPlot(result, { width, height: 250 });
}

function FullReport({ result }: { result: SweepResult }): VNode {
  return (
    <div class="row">
      <button type="button" onClick={() => download("comparison.html", htmlOf(sweepDocument(result), document))}>
        <Icon name="download" />
        Full report
      </button>
    </div>
  );
}

function Untuned(): VNode {
  return (
    <p>
      <b class="hot">Untuned:</b> these machines have the default units and clock, or those that you chose. Search for
      the best tunes each, and may name another winner.
    </p>
  );
}

function compactSteps(result: Comparison, width: number): PlotSpec | undefined {
  return stepsPlot(result, { width, height: 250 });
}

function StepsView({ result }: { result: Comparison }): VNode {
  return (
    <>
      {result.sweep.untuned && <Untuned />}
      <Plot label={stepsCaption(result)} data={result} draw={compactSteps} />
      <Costs table={stepsTable(result)} rows={smallestByStep(result)} />
      <p class="faint">{stepsText(result)}</p>
      {costTablesByStep(result).map(({ heading, table, rows }) => (
        <details key={heading}>
          <summary>All machines for {heading}</summary>
          <Costs table={table} rows={rows} />
          <p class="faint">{costsText(result)}</p>
        </details>
      ))}
      <FactList facts={[...stepsFacts(result), ...reasonsByStep(result)]} />
      <FullReport result={result} />
    </>
  );
}

export function SweepView({ result }: { result: SweepResult }): VNode {
  if (result.kind === "compare" && result.sweep.steps) return <StepsView result={result} />;
  const allFacts = result.kind === "compare" ? comparisonFacts(result) : explorationFacts(result);
  const [answer, ...facts] = allFacts.filter(([name]) => name !== "untuned");
  const rows = allRows(result);
  const best = bestRow(result);
  return (
    <>
      {!result.complete && <p class="hot">Stopped early: {titleOf(result)}. A full search may find better.</p>}
      {result.sweep.untuned && <Untuned />}
      <FactList facts={[answer]} />
      <Plot label="Pareto plot of time against area" data={result} draw={compactPareto} />
      {libraryOf(rows) && (
        <>
          <Costs table={libraryCostTable(result)} rows={rows.filter(isMeasured)} best={best} />
          <p class="faint">{leftOutText}</p>
        </>
      )}
      <Costs table={costTable(result, rows)} rows={rows} best={best} />
      <p class="faint">
        The steps join the Pareto front, and the dashed curve marks the ringed machine's equals in A·T².{" "}
        {result.kind === "explore" && "Hollow marks are each set's own front. "}
        {unitsText(result)}
      </p>
      <FactList facts={[...facts, ...reasons(result)]} />
      {best && <p class="faint">{tightRangeWarning(best, result.sweep)}</p>}
      <FullReport result={result} />
    </>
  );
}
