import { useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";

/** Form controls. */

interface Labelled {
  /** Shown before the control, unless it is `hidden`. */
  readonly label: string;
  readonly hidden?: boolean;
  readonly title?: string;
  readonly class?: string;
}

function Label({
  label,
  hidden,
  title,
  class: className,
  children,
}: Labelled & { children: ComponentChildren }): VNode {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child
    <label class={`field ${className ?? ""}`} title={title}>
      <span class={hidden ? "unseen" : undefined}>{label}</span>
      {children}
    </label>
  );
}

interface TextProps extends Labelled {
  readonly value: string;
  readonly placeholder?: string;
  /** Waits for Enter, or for the focus to leave. */
  readonly patient?: boolean;
  readonly number?: { readonly min: number; readonly step?: "any" };
  onChange(text: string): void;
}

/** What is being typed stays as typed, whatever the value has become meanwhile. */
export function TextField({ value, placeholder, patient, number, onChange, ...labelled }: TextProps): VNode {
  const draft = useSignal<string | undefined>(undefined);
  const kind = number ? ({ type: "number", ...number } as const) : ({ type: "text" } as const);
  return (
    <Label {...labelled}>
      <input
        {...kind}
        value={draft.value ?? value}
        placeholder={placeholder}
        spellcheck={false}
        autocomplete="off"
        onInput={({ currentTarget }) => {
          draft.value = document.activeElement === currentTarget ? currentTarget.value : undefined;
          if (!patient) onChange(currentTarget.value);
        }}
        onChange={({ currentTarget }) => patient && currentTarget.value !== value && onChange(currentTarget.value)}
        onBlur={() => {
          draft.value = undefined;
        }}
      />
    </Label>
  );
}

interface NumberProps extends Omit<TextProps, "value" | "onChange" | "number"> {
  readonly value: number | undefined;
  readonly min: number;
  readonly fractional?: boolean;
  /** An empty field gives undefined. What is out of bounds gives nothing, and the browser marks it. */
  onChange(value: number | undefined): void;
}

export function NumberField({ value, min, fractional, onChange, ...rest }: NumberProps): VNode {
  const changed = (text: string): void => {
    if (text === "") onChange(undefined);
    else if (Number(text) >= min && (fractional || Number.isSafeInteger(Number(text)))) onChange(Number(text));
  };
  return (
    <TextField
      {...rest}
      value={String(value ?? "")}
      number={{ min, step: fractional ? "any" : undefined }}
      onChange={changed}
    />
  );
}

interface SelectProps<Value extends string> extends Labelled {
  readonly value: Value;
  /** Each is a value, or a value and its text. */
  readonly options: readonly (Value | readonly [Value, string])[];
  onChange(value: Value): void;
}

export function Select<Value extends string>({ value, options, onChange, ...labelled }: SelectProps<Value>): VNode {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  return (
    <Label {...labelled}>
      <select
        aria-label={labelled.label}
        value={value}
        onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}
      >
        {pairs.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </Label>
  );
}

export function Checkbox({
  label,
  title,
  checked,
  onChange,
}: Labelled & { checked: boolean; onChange(checked: boolean): void }): VNode {
  return (
    <label class="field" title={title}>
      <input type="checkbox" checked={checked} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      <span>{label}</span>
    </label>
  );
}
