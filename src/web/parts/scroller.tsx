import type { ComponentChildren, Ref, VNode } from "preact";

interface ScrollerProps {
  readonly label: string;
  readonly class?: string;
  readonly element?: Ref<HTMLElement>;
  readonly children: ComponentChildren;
}

/** A region that scrolls, and so must take the focus for the keyboard to scroll it. */
export function Scroller({ label, element, children, ...rest }: ScrollerProps): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
    <section ref={element} class={`scroller ${rest.class ?? ""}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
