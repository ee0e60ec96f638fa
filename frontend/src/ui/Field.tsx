import type { ComponentChildren, InputHTMLAttributes, SelectHTMLAttributes } from "preact";
import { useId, useState } from "preact/hooks";

type Labelled = { label: string; hint?: string };

export function Field({ label, hint, ...input }: Labelled & InputHTMLAttributes<HTMLInputElement>) {
  const id = useId();
  return (
    <Frame id={id} label={label} hint={hint}>
      <input id={id} aria-describedby={hint && `${id}-hint`} {...input} />
    </Frame>
  );
}

type NumberProps = Labelled & {
  value: number | null | undefined;
  min: number;
  max: number;
  required?: boolean;
  onValue: (value: number | null) => void;
};

export function NumberField({ value, onValue, ...rest }: NumberProps) {
  return (
    <Field
      type="number"
      step="any"
      defaultValue={value ?? ""}
      onInput={({ currentTarget: input }) => onValue(input.value ? input.valueAsNumber : null)}
      {...rest}
    />
  );
}

type SelectProps = Labelled &
  SelectHTMLAttributes<HTMLSelectElement> & { initial?: string | number };

/** Give it `value` and `onChange`, or let it keep its own choice, starting from `initial`. */
export function Select({ label, hint, initial, ...select }: SelectProps) {
  const id = useId();
  const [own, setOwn] = useState(initial);
  return (
    <Frame id={id} label={label} hint={hint}>
      <select
        id={id}
        aria-describedby={hint && `${id}-hint`}
        value={own}
        onChange={(change) => setOwn(change.currentTarget.value)}
        {...select}
      />
    </Frame>
  );
}

type CheckProps = {
  label: string;
  name?: string;
  checked?: boolean;
  onValue?: (on: boolean) => void;
};

export function Check({ label, name, checked, onValue }: CheckProps) {
  return (
    <label class="check">
      <input
        type="checkbox"
        name={name}
        defaultChecked={checked}
        onChange={(change) => onValue?.(change.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

function Frame({
  id,
  label,
  hint,
  children,
}: Labelled & { id: string; children: ComponentChildren }) {
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}
