import type { ComponentChildren } from "preact";

export function Figures({ children }: { children: ComponentChildren }) {
  return <dl class="figures">{children}</dl>;
}

type Props = { label: string; unit?: string; note?: string; children: ComponentChildren };

export function Figure({ label, unit, note, children }: Props) {
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        <strong>{children}</strong> {unit}
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}
