import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { defaultModuli } from "../../../isa/presets.ts";
import { InputError } from "../../support/errors.ts";
import { ProblemBox } from "../parts/problem.tsx";
import { Scroller } from "../parts/scroller.tsx";
import { compareMachines, job, lastSweep, searchDesigns } from "../state/jobs.ts";
import { complain } from "../state/notices.ts";
import { sweepKey } from "../state/request.ts";
import { edit, work } from "../state/work.ts";
import { mostRivals, type WorkMachine } from "../work/format.ts";
import { CompareSettings } from "./compare-settings.tsx";
import { SearchForm } from "./search-settings.tsx";

/** The reports need much of the core, which the first screen should not wait for. */
const reports = signal<typeof import("./sweep.tsx") | undefined>(undefined);

function loadReports(): void {
  import("./sweep.tsx").then(
    (loaded) => {
      reports.value = loaded;
    },
    () =>
      complain(new InputError("the comparison view could not be loaded", "check the connection, and reload the page")),
  );
}

function Rivals(): VNode {
  const { machine, rivals } = work.value;
  const cannotKeep =
    rivals.length >= mostRivals || rivals.some((rival) => JSON.stringify(rival) === JSON.stringify(machine));
  const drop = (rival: WorkMachine): void => edit(() => ({ rivals: rivals.filter((other) => other !== rival) }));
  return (
    <>
      <button
        type="button"
        title="Keep it for comparison, while you go on changing the machine"
        aria-disabled={cannotKeep}
        onClick={() => cannotKeep || edit(() => ({ rivals: [...rivals, machine] }))}
      >
        Keep this machine
      </button>
      {rivals.map((rival, index) => (
        <span key={JSON.stringify(rival)} class="chip">
          kept {index + 1}: {rival.moduli ?? defaultModuli}
          <button type="button" class="link" aria-label={`Drop kept machine ${index + 1}`} onClick={() => drop(rival)}>
            ×
          </button>
        </span>
      ))}
    </>
  );
}

export function ComparePanel(): VNode {
  useEffect(loadReports, []);
  const last = lastSweep.value;
  const SweepView = reports.value?.SweepView;
  return (
    <Scroller label="Comparison" class="padded stack">
      <div class="row wrapping">
        <button type="button" class="primary" onClick={compareMachines}>
          Compare machines
        </button>
        <button type="button" onClick={searchDesigns}>
          Search for the best
        </button>
        <Rivals />
      </div>
      <CompareSettings />
      <SearchForm />
      {last?.problem && <ProblemBox problem={last.problem} />}
      {last?.value && last.key !== sweepKey.value && <p class="faint">The work has changed since this was measured.</p>}
      {last?.value && SweepView ? (
        <SweepView result={last.value} />
      ) : (
        !job.value && (
          <div class="prose">
            <p>
              <b>Compare</b> runs this program and its data on your machine, on any that you have kept, and on the
              smallest sufficient member of each family, plain binary among them. It tunes none of them.
            </p>
            <p>
              <b>Search</b> tries moduli, units and clocks for the designs that are best for its goal. It can take
              minutes, and Stop keeps what it has found.
            </p>
          </div>
        )
      )}
    </Scroller>
  );
}
