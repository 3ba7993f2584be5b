import type { ComponentChildren, VNode } from "preact";

interface TabsProps<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly selected: Name;
  /** Goes at the end of the row of tabs. */
  readonly extra?: ComponentChildren;
  readonly class?: string;
  readonly children: ComponentChildren;
  onSelect(name: Name): void;
}

/** One tab stop, within which the arrow keys move. */
export function Tabs<Name extends string>({
  label,
  names,
  selected,
  extra,
  onSelect,
  children,
  ...rest
}: TabsProps<Name>): VNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = names.indexOf(selected);
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const index = (wanted + names.length) % names.length;
    onSelect(names[index]);
    ((event.currentTarget as HTMLElement).children[index] as HTMLElement).focus();
  };
  return (
    <section class={`tabs ${rest.class ?? ""}`} aria-label={label}>
      <div class="tab-row">
        <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
          {names.map((name) => (
            <button
              key={name}
              type="button"
              role="tab"
              aria-selected={name === selected}
              tabIndex={name === selected ? 0 : -1}
              onClick={() => onSelect(name)}
            >
              {name}
            </button>
          ))}
        </div>
        {extra}
      </div>
      <div role="tabpanel" aria-label={selected}>
        {children}
      </div>
    </section>
  );
}
