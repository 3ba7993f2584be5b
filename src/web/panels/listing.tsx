import type { VNode } from "preact";
import type { Snapshot } from "../worker/snapshot.ts";

/** The machine words around the next instruction. */
export function Listing({ snapshot: { listing = [], pc } }: { snapshot: Snapshot }): VNode {
  return (
    <table class="listing">
      <thead>
        <tr>
          {["Address", "word", "instruction", "line"].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {listing.map(({ address, word, instruction, line }) => (
          <tr key={address} class={address === pc ? "fresh" : undefined}>
            <th scope="row">{address}</th>
            <td>{word}</td>
            <td>{instruction}</td>
            <td>{line}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
