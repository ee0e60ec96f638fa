import { t } from "../i18n/language";

export function Disclaimer() {
  return (
    <p class="disclaimer">
      {t(
        "These are estimates, not JMA's official values. Ranges are 90% intervals.",
        "表示している値は推計値であり、気象庁が発表する震度ではありません。幅は90%の範囲です。",
      )}
    </p>
  );
}
