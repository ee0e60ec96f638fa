import { api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import { fixed } from "../i18n/format";
import { t } from "../i18n/language";
import { type JmaClass, RANGE_SIGMAS, shortName } from "../shaking/intensity";
import { EpicentreMark } from "./layers/ShakingLayers";
import type { LayerName } from "./layers/ShakingTiles";

const titles = (): Record<LayerName, string> => ({
  intensity: t("Estimated JMA intensity", "推計震度"),
  pga: t("Peak ground acceleration (gal, from)", "最大加速度（gal 以上）"),
  pgv: t("Peak ground velocity (cm/s, from)", "最大速度（cm/s 以上）"),
  uncertainty: t("Range of the intensity (±, from)", "計測震度の誤差の幅（± 以上）"),
});

export function Legend({ layer }: { layer: LayerName }) {
  const legends = useQuery("legends", () => body(api.GET("/legends")));
  const steps = legends.data?.items.find((legend) => legend.layer === layer)?.steps ?? [];
  function label(step: (typeof steps)[number]): string {
    if (layer === "intensity") return shortName(step.label as JmaClass);
    return layer === "uncertainty" ? fixed(step.at_least * RANGE_SIGMAS, 1) : step.label;
  }
  return (
    <section class="legend" aria-label={t("Legend", "凡例")}>
      <strong>{titles()[layer]}</strong>
      <ol>
        {steps.map((step) => (
          <li key={step.label} style={{ borderColor: step.color }}>
            {label(step)}
          </li>
        ))}
      </ol>
      <ul class="row">
        <li>
          <i class="camera" /> {t("Camera", "カメラ")}
        </li>
        <li>
          <i class="station" /> {t("Station", "観測点")}
        </li>
        <li aria-hidden="true">
          <EpicentreMark /> {t("Epicentre", "震央")}
        </li>
        <li>
          <i class="edge" /> {t("Map's edge", "推計範囲")}
        </li>
      </ul>
    </section>
  );
}
