import { t } from "../i18n/language";
import type { Site } from "./cameras";

export function ReviewTag({ state }: { state: Site["review_state"] }) {
  const [tone, text] = {
    unverified: ["warning", t("Not verified yet", "未確認")],
    verified: ["good", t("Verified", "確認済み")],
    excluded: ["bad", t("Excluded", "除外")],
  }[state];
  return <span class={`tag ${tone}`}>{text}</span>;
}
