import { t } from "../i18n/language";
import type { Earthquake } from "./earthquake";

export function EventTags({ event }: { event: Earthquake }) {
  return (
    <>
      {event.simulated && (
        <span class="tag loud">
          {t("Simulated: not a real earthquake", "模擬・実際の地震ではありません")}
        </span>
      )}
      {event.provisional && (
        <span class="tag warning">
          {t("Provisional: cameras only", "暫定（カメラのみで検知）")}
        </span>
      )}
      {event.cancelled && <span class="tag bad">{t("Cancelled", "取り消し")}</span>}
    </>
  );
}
