import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { channelLabel } from "../parts/blocks.ts";
import type { MachineView } from "../worker/analysis.ts";
import type { ValueView } from "../worker/snapshot.ts";

/** Registers and memory cells, as words or as residues. */

export const notations = ["decimal", "hex", "bits"] as const;
export const notation = signal<(typeof notations)[number]>("decimal");

function wordText({ value, bits = 32 }: ValueView): string {
  const unsigned = BigInt.asUintN(bits, value);
  if (notation.value === "decimal") return String(value);
  return notation.value === "hex"
    ? unsigned.toString(16).padStart(bits / 4, "0")
    : unsigned.toString(2).padStart(bits, "0");
}

function stateOf({ isFresh, arrives }: ValueView): { class: string; title: string | undefined } {
  return {
    class: `${isFresh ? "fresh" : ""} ${arrives === undefined ? "" : "in-flight"}`,
    title: arrives === undefined ? undefined : `still in the pipeline: written in cycle ${arrives}`,
  };
}

function Name({ view }: { view: ValueView }): VNode {
  return (
    <>
      {view.name} <span class="faint">{view.aliases.join(" ")}</span>
    </>
  );
}

function Words({ views }: { views: readonly ValueView[] }): VNode {
  return (
    <dl class={`words ${notation.value}`}>
      {views.map((view) => (
        <div key={view.name} {...stateOf(view)}>
          <dt>
            <Name view={view} />
          </dt>
          <dd>{wordText(view)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** In bits, a residue is shown as its channel stores it. */
function Residues({ views, machine }: { views: readonly ValueView[]; machine: MachineView }): VNode {
  const radix = notation.value === "hex" ? 16 : 10;
  return (
    <table class="residues">
      <thead>
        <tr>
          <th scope="col">Residues</th>
          <th scope="col">value</th>
          {machine.channels.map(({ modulus, encoding }, channel) => (
            <th key={modulus} scope="col" title={`modulus ${modulus}, stored ${encoding}`}>
              mod {channelLabel(machine, channel)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {views.map((view) => (
          <tr key={view.name} {...stateOf(view)}>
            <th scope="row">
              <Name view={view} />
            </th>
            <td>
              {view.value.toString(radix)}
              {view.wrapsTo !== undefined && (
                <div class="bad">out of range: reads as {view.wrapsTo.toString(radix)}</div>
              )}
            </td>
            {view.residues?.map(({ value, bits }, channel) => (
              <td key={machine.channels[channel]?.modulus}>
                {notation.value === "bits" ? bits : value.toString(radix)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Values({ views, machine }: { views: readonly ValueView[]; machine: MachineView }): VNode {
  const [residues, words] = [views.filter((view) => view.residues), views.filter((view) => !view.residues)];
  return (
    <>
      {residues.length > 0 && <Residues views={residues} machine={machine} />}
      {words.length > 0 && <Words views={words} />}
    </>
  );
}
