import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";

type Props = {
  title: string;
  narrow?: boolean;
  above?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
};

export function Page({ title, narrow, above, actions, children }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  useTitle(title);
  // No page loads when the address changes, so the keyboard and a screen reader are moved here.
  useEffect(() => {
    scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <div class={narrow ? "page narrow" : "page"}>
      {above}
      <div class="row spread">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {actions}
      </div>
      {children}
    </div>
  );
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} | Shindocam`;
  }, [title]);
}

type CardProps = { title: string; actions?: ComponentChildren; children: ComponentChildren };

export function Card({ title, actions, children }: CardProps) {
  return (
    <section class="card stack" aria-label={title}>
      <div class="row spread">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

/** What most people can leave closed. */
export function Optional({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <details class="optional">
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}
