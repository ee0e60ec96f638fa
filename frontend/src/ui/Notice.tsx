import type { ComponentChildren } from "preact";
import type { Problem } from "../api/problem";
import { type Coded, sentence } from "../i18n/codes";
import { language } from "../i18n/language";

type Props = { tone?: "info" | "good" | "warning" | "bad"; children: ComponentChildren };

export function Notice({ tone = "info", children }: Props) {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}

/** The service's own sentence may name a line or a field, so a translation keeps it at hand. */
export function Explanation({ of }: { of: Coded }) {
  const translated = sentence(of);
  return (
    <>
      <p>{translated}</p>
      {language.value === "ja" && translated !== of.message && (
        <details class="original">
          <summary>詳細（英語）</summary>
          <p lang="en">{of.message}</p>
        </details>
      )}
    </>
  );
}

export function Failure({ problem }: { problem: Problem | undefined }) {
  if (!problem) return null;
  return (
    <Notice tone="bad">
      {problem.status ? <Explanation of={problem} /> : <p>{sentence(problem)}</p>}
    </Notice>
  );
}
