import type { ComponentChildren } from "preact";
import { type Query, refresh } from "../api/useQuery";
import { t } from "../i18n/language";
import { Failure } from "./Notice";

type Props<T> = { query: Query<T>; children: (data: T) => ComponentChildren };

/** The waiting and failed states that everything fetched has in common. */
export function Loaded<T>({ query: { data, problem }, children }: Props<T>) {
  if (data !== undefined) return <>{children(data)}</>;
  if (!problem) return <Waiting />;
  return (
    <div class="stack failed">
      <Failure problem={problem} />
      {problem.passing && (
        <button type="button" onClick={refresh}>
          {t("Try again", "再読み込み")}
        </button>
      )}
    </div>
  );
}

export function Waiting() {
  return (
    <p class="waiting" role="status">
      {t("Loading…", "読み込み中…")}
    </p>
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}
