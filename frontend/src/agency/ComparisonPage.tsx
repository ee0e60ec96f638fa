import { useState } from "preact/hooks";
import { versionText } from "../events/EventHeading";
import { EventPage, WithMap } from "../events/EventPage";
import { EventTags } from "../events/EventTags";
import type { Earthquake } from "../events/earthquake";
import { type MapVersion, useComparison } from "../events/maps";
import { count, fixed, signed } from "../i18n/format";
import { t } from "../i18n/language";
import { Intensity } from "../shaking/ClassBadge";
import { Empty, Loaded } from "../ui/Loaded";
import { Card } from "../ui/Page";
import { type Column, Table } from "../ui/Table";
import {
  availableEstimates,
  type Comparison,
  estimateNames,
  type Pair,
  pairsOf,
} from "./comparison/estimates";
import { AgainstStations, ResidualsByDistance } from "./comparison/Plots";
import { Statistics } from "./comparison/Statistics";

export function ComparisonPage() {
  return (
    <EventPage title={t("Cameras against stations", "カメラと観測点（K-NET等）の比較")}>
      {(event) => <WithMap event={event}>{(map) => <Compared event={event} map={map} />}</WithMap>}
    </EventPage>
  );
}

function Compared({ event, map }: { event: Earthquake; map: MapVersion }) {
  const comparison = useComparison(event, map);
  return (
    <>
      <p class="row muted">
        <EventTags event={event} />
        {versionText(map)}
      </p>
      <Loaded query={comparison}>{(found) => <Findings comparison={found} />}</Loaded>
    </>
  );
}

function Findings({ comparison }: { comparison: Comparison }) {
  const available = availableEstimates(comparison);
  const [asked, setAsked] = useState("");
  const chosen = available.find((name) => name === asked) ?? available[0];
  if (!chosen) {
    return (
      <div class="card">
        <Empty>
          {t(
            "There are no stations' records to compare with yet.",
            "比較できる観測点の記録はまだありません。",
          )}
        </Empty>
      </div>
    );
  }
  const pairs = pairsOf(comparison, chosen);
  const farthestFirst = pairs.toSorted(
    (one, other) => Math.abs(other.residual) - Math.abs(one.residual),
  );
  const listTitle = t("Stations, the largest residual first", "観測点別（残差の大きい順）");
  return (
    <>
      <Card title={t("How well they agree", "計測震度の一致度")}>
        <Statistics comparison={comparison} />
        <small>
          {t(
            "No estimate at a station uses that station's own record. The last two rows show what the cameras add. PGA is compared in the same frequency band.",
            "各観測点の推計に、その観測点自身の記録は使っていません。下の2行の差がカメラを加えた効果です。加速度は同じ周波数帯で比べています。",
          )}
        </small>
      </Card>
      <fieldset class="row choices">
        <legend class="unseen">{t("Estimate", "推計の方法")}</legend>
        {available.map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === chosen}
            onClick={() => setAsked(name)}
          >
            {estimateNames()[name]}
          </button>
        ))}
      </fieldset>
      <div class="columns">
        <AgainstStations pairs={pairs} />
        <ResidualsByDistance pairs={pairs} />
      </div>
      <Card title={listTitle}>
        <Table
          label={listTitle}
          columns={columns()}
          rows={farthestFirst}
          keyOf={({ station }) => station.id}
          pageSize={10}
        />
      </Card>
    </>
  );
}

const columns = (): Column<Pair>[] => [
  { title: t("Station", "観測点"), cell: ({ station }) => `${station.code} ${station.name}` },
  { title: t("Recorded", "観測値"), cell: ({ recorded }) => <Intensity intensity={recorded} /> },
  {
    title: t("Estimated", "推計値"),
    cell: ({ estimate }) => (
      <Intensity intensity={estimate.intensity} sigma={estimate.intensity_sigma} />
    ),
  },
  { title: t("Residual", "残差"), cell: ({ residual }) => signed(residual), numeric: true },
  {
    title: t("Cameras near it", "近くのカメラ数"),
    cell: ({ station }) => count(station.cameras.length),
    numeric: true,
  },
  {
    title: t("Epicentre (km)", "震央距離（km）"),
    cell: ({ station }) => fixed(station.epicentral_km, 1),
    numeric: true,
  },
];
