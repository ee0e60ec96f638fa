import { amend, parameter } from "../address";
import { t } from "../i18n/language";
import type { LayerName } from "./layers/ShakingTiles";

const names = (): Record<LayerName, string> => ({
  intensity: t("Intensity", "震度"),
  pga: t("PGA", "加速度"),
  pgv: t("PGV", "速度"),
  uncertainty: t("Uncertainty", "不確かさ"),
});

export function chosenLayer(): LayerName {
  const asked = parameter("layer") ?? "";
  return Object.hasOwn(names(), asked) ? (asked as LayerName) : "intensity";
}

export function LayerSwitch() {
  return (
    <fieldset class="layers">
      <legend class="unseen">{t("Layer", "表示する指標")}</legend>
      {Object.entries(names()).map(([layer, name]) => (
        <button
          key={layer}
          type="button"
          aria-pressed={layer === chosenLayer()}
          onClick={() => amend({ layer })}
        >
          {name}
        </button>
      ))}
    </fieldset>
  );
}
