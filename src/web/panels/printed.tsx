import type { VNode } from "preact";
import { counted, printable } from "../../support/words.ts";
import { Scroller } from "../parts/scroller.tsx";

/** Laying out much more than this would hold up the page. */
const mostShown = 50_000;

export function Printed({ text }: { text: string }): VNode | null {
  if (text === "") return null;
  const cut = text.length > mostShown ? `(after ${counted(text.length - mostShown, "character")})\n` : "";
  return (
    <Scroller label="Printed" class="printed">
      <pre>{cut + printable(text.slice(-mostShown))}</pre>
    </Scroller>
  );
}
