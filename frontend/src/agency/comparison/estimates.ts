import type { Schemas } from "../../api/client";
import { t } from "../../i18n/language";

export type Comparison = Schemas["Comparison"];
export type EstimateName = Exclude<keyof Comparison, "stations">;

export const estimateNames = (): Record<EstimateName, string> => ({
  nearby: t("Cameras within 5 km", "5 km以内のカメラ"),
  camera_map: t("Map from cameras alone", "カメラのみの推計"),
  without_cameras: t("Map from other stations", "他の観測点のみの推計"),
  with_cameras: t("Map from other stations and cameras", "他の観測点とカメラの推計"),
});

export const availableEstimates = (comparison: Comparison) =>
  (Object.keys(estimateNames()) as EstimateName[]).filter((name) => comparison[name]);

/** The stations that recorded an intensity and have such an estimate. */
export function pairsOf(comparison: Comparison, name: EstimateName) {
  return comparison.stations.flatMap((station) => {
    const estimate = station[name];
    if (!estimate || station.intensity === null) return [];
    const recorded = station.intensity;
    return [{ station, estimate, recorded, residual: estimate.intensity - recorded }];
  });
}

export type Pair = ReturnType<typeof pairsOf>[number];
