import { plot } from "@observablehq/plot";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PlotSpec } from "../../report/plots/style.ts";
import { useWidth } from "./width.ts";

interface PlotProps<Data> {
  readonly label: string;
  /** The plot is drawn again when this changes. */
  readonly data: Data;
  draw(data: Data, width: number): PlotSpec | undefined;
}

/** One of the reports' plots, drawn to the width that it has. */
export function Plot<Data>({ label, data, draw }: PlotProps<Data>): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const width = useWidth(holder);
  useLayoutEffect(() => {
    const spec = width > 0 ? draw(data, width) : undefined;
    const drawn = spec === undefined ? [] : [plot(spec)];
    // Its groups carry labels that mean nothing when read aloud.
    for (const svg of drawn) svg.setAttribute("aria-hidden", "true");
    holder.current?.replaceChildren(...drawn);
  }, [data, draw, width]);
  return <div ref={holder} class="plot" role="img" aria-label={label} />;
}
