import { staleQueries } from "./api/useQuery";
import { t } from "./i18n/language";

/** Old figures stay on the page when the service stops answering, but never in silence. */
export function StaleWarning() {
  if (staleQueries.value === 0) return null;
  return (
    <p class="stale" role="alert">
      {t(
        "The service does not answer, so this page may be out of date. Trying again…",
        "サーバーから応答がないため、表示が古い可能性があります。再接続しています…",
      )}
    </p>
  );
}
