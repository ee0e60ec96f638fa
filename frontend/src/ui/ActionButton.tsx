import { useId, useRef } from "preact/hooks";
import { useAction } from "../api/useAction";
import { t } from "../i18n/language";
import { Failure, Notice } from "./Notice";

type Props = { label: string; act: () => Promise<unknown> };

type ActionProps = Props & {
  /** Tells a screen reader which row of a list the button belongs to. */
  about?: string;
  /** Takes the button's place, where the page would not otherwise show that it worked. */
  success?: string;
};

export function ActionButton({ label, about, success, act }: ActionProps) {
  const action = useAction(act);
  if (action.done && success) return <Notice tone="good">{success}</Notice>;
  return (
    <>
      <button
        type="button"
        aria-label={about && `${label}: ${about}`}
        aria-busy={action.busy}
        onClick={action.run}
      >
        {label}
      </button>
      <Failure problem={action.problem} />
    </>
  );
}

/** For what cannot be undone: it says what will be lost, and asks. */
export function DeleteButton({ label, warning, act }: Props & { warning: string }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const action = useAction(async () => {
    await act();
    dialog.current?.close();
  });
  return (
    <>
      <button type="button" class="danger" onClick={() => dialog.current?.showModal()}>
        {label}
      </button>
      <dialog ref={dialog} aria-labelledby={id}>
        <div class="stack">
          <h2 id={id}>{label}</h2>
          <p>{warning}</p>
          <Failure problem={action.problem} />
          <div class="row actions">
            <button type="button" onClick={() => dialog.current?.close()}>
              {t("Cancel", "キャンセル")}
            </button>
            <button type="button" class="danger solid" aria-busy={action.busy} onClick={action.run}>
              {t("Delete", "削除する")}
            </button>
          </div>
        </div>
      </dialog>
    </>
  );
}
