import type { VNode } from "preact";
import { TableHead } from "../parts/table-head.tsx";
import type { Snapshot } from "../worker/snapshot.ts";

/** The machine words around the next instruction. */
export function Listing({ snapshot: { listing = [], pc } }: { snapshot: Snapshot }): VNode {
  return (
    <table class="listing">
      <TableHead columns={["Address", "word", "instruction", "line"]} />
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
