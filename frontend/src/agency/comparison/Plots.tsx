import { useState } from "preact/hooks";
import { type Point, Scatter } from "../../charts/Scatter";
import { extent, type Range } from "../../charts/scale";
import { t } from "../../i18n/language";
import { limits } from "../../shaking/intensity";
import { Select } from "../../ui/Field";
import { Card } from "../../ui/Page";
import type { Pair } from "./estimates";

// The width of a class from 5 Lower up.
const TOLERANCE = 0.5;
const LEAST_RESIDUAL_REACH = 1.5;

function pointOf({ station, estimate }: Pair, x: number, y: number): Point {
  const title = station.name || station.code;
  return { id: station.id, x, y, yRange: limits(y, estimate.intensity_sigma), title };
}

export function AgainstStations({ pairs }: { pairs: Pair[] }) {
  const [low, high] = extent(pairs.flatMap((pair) => [pair.recorded, pair.estimate.intensity]));
  const range: Range = [low - TOLERANCE, high + TOLERANCE];
  const title = t("Estimate against record", "推計値と観測値");
  return (
    <Card title={title}>
      <Scatter
        label={title}
        x={{ title: t("Intensity recorded by the station", "観測点の計測震度"), range }}
        y={{ title: t("Estimated intensity", "推計した計測震度"), range }}
        points={pairs.map((pair) => pointOf(pair, pair.recorded, pair.estimate.intensity))}
        agreement={(x) => x}
        tolerance={TOLERANCE}
      />
      <small>
        {t(
          `Each dot is a station, and its bar is the estimate's 90% range. The grey band is ±${TOLERANCE}.`,
          `点は観測点、縦線は推計値の90%の幅、灰色の帯は±${TOLERANCE}の範囲です。`,
        )}
      </small>
    </Card>
  );
}

export function ResidualsByDistance({ pairs }: { pairs: Pair[] }) {
  const distances = Object.entries({
    epicentral_km: t("From the epicentre", "震央からの距離"),
    nearest_camera_km: t("To the nearest camera", "最寄りのカメラまでの距離"),
  }) as ["epicentral_km" | "nearest_camera_km", string][];
  const known = distances.filter(([key]) => pairs.some(({ station }) => station[key] !== null));
  const [asked, setAsked] = useState("");
  const chosen = known.find(([key]) => key === asked) ?? known[0];
  if (!chosen) return null;
  const [key, name] = chosen;
  const points = pairs.map((pair) => pointOf(pair, pair.station[key] ?? 0, pair.residual));
  const [, farthestKm] = extent(points.map(({ x }) => x));
  const [, reach] = extent([
    LEAST_RESIDUAL_REACH,
    ...points.map(({ y }) => Math.abs(y) + TOLERANCE),
  ]);
  const title = t("Residuals by distance", "距離別の残差");
  return (
    <Card title={title}>
      <Scatter
        label={title}
        x={{ title: `${name} (km)`, range: [0, Math.max(1, farthestKm * 1.05)] }}
        y={{ title: t("Estimate less record", "残差（推計 − 観測）"), range: [-reach, reach] }}
        points={points}
        agreement={() => 0}
        tolerance={TOLERANCE}
      />
      <div class="inline-field">
        <Select
          label={t("Distance", "横軸")}
          value={key}
          onChange={(change) => setAsked(change.currentTarget.value)}
        >
          {known.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </Select>
      </div>
    </Card>
  );
}
