import { percent } from "../i18n/format";

/** With no share, it shows only that something is happening. */
export function Progress({ label, share }: { label: string; share?: number }) {
  return (
    <div class="progress">
      <p class="row spread">
        <strong role="status">{label}</strong>
        {share !== undefined && <span>{percent(share)}</span>}
      </p>
      {share === undefined ? (
        <progress aria-label={label} />
      ) : (
        <progress aria-label={label} value={share} />
      )}
    </div>
  );
}
