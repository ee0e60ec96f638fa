/** The estimate at the place that was picked, and whatever measured there. */

import { oversees } from "../account/session";
import { amend } from "../address";
import { exclude } from "../agency/decisions";
import { api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import type { Earthquake } from "../events/earthquake";
import type { CameraFeature, MapVersion, Observations, StationFeature } from "../events/maps";
import { type Position, positionOf, positionText } from "../geography";
import { sentence } from "../i18n/codes";
import { floorName } from "../i18n/format";
import { t } from "../i18n/language";
import { ReviewTag } from "../operator/ReviewTag";
import { ClassBadge } from "../shaking/ClassBadge";
import { classOf, classRange, longName } from "../shaking/intensity";
import { ShakingFigures } from "../shaking/ShakingFigures";
import { ActionButton } from "../ui/ActionButton";
import { Loaded } from "../ui/Loaded";
import { useMore } from "../ui/Table";

const CAMERAS_AT_FIRST = 2;

type Props = {
  event: Earthquake;
  map: MapVersion | undefined;
  at: Position;
  observations: Observations | undefined;
};

export function PointCard({ event, map, at, observations }: Props) {
  const place = positionText(at);
  const isHere = (each: CameraFeature | StationFeature) => positionText(positionOf(each)) === place;
  const [cameras, more] = useMore(observations?.cameras.filter(isHere) ?? [], CAMERAS_AT_FIRST);
  return (
    <section
      class="point stack"
      aria-label={t("The chosen place", "選択した地点")}
      aria-live="polite"
    >
      <button
        type="button"
        class="close"
        aria-label={t("Close", "閉じる")}
        onClick={() => amend({ at: null })}
      >
        ×
      </button>
      {map ? <Estimate event={event} map={map} at={at} /> : <p>{place}</p>}
      {observations?.stations.filter(isHere).map(({ properties }) => (
        <Station key={properties.id} event={event} station={properties} />
      ))}
      {cameras.map(({ properties }, index) => (
        <Camera key={properties.site_id ?? index} event={event} camera={properties} />
      ))}
      {more}
    </section>
  );
}

function Estimate({ event, map, at }: { event: Earthquake; map: MapVersion; at: Position }) {
  const params = { path: { event_id: event.id }, query: { ...at, version: map.version } };
  const point = useQuery(
    `point ${event.id} ${positionText(at)}`,
    () => body(api.GET("/events/{event_id}/point", { params })),
    { renewOn: map.version },
  );
  if (point.problem?.code === "outside_map") {
    return <p>{t("This place is outside the map.", "この地点は推計の範囲外です。")}</p>;
  }
  return (
    <Loaded query={point}>
      {(found) => {
        const range = classRange(found.intensity, found.intensity_sigma, longName);
        return (
          <div class="stack">
            <div class="reading">
              <ClassBadge intensity={found.intensity} />
              <div>
                <h2>{t("Estimate on the ground", "この地点の推計震度")}</h2>
                <p>{t(`Very likely ${range}`, `誤差を見込むと 震度${range}`)}</p>
              </div>
            </div>
            <ShakingFigures of={found} />
            {found.mesh_code && (
              <small>{`${t("250 m mesh", "250mメッシュ")} ${found.mesh_code}`}</small>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}

function Station({ event, station }: { event: Earthquake; station: StationFeature["properties"] }) {
  return (
    <div class="stack observed">
      <div class="reading">
        {station.intensity !== null && <ClassBadge intensity={station.intensity} />}
        <div>
          <h2>{station.name || station.station}</h2>
          <p>{`${t("Station", "観測点")} ${station.network} ${station.station}`}</p>
        </div>
      </div>
      <ShakingFigures of={station} />
      {station.flags.map((flag) => (
        <small key={flag.code}>{sentence(flag)}</small>
      ))}
      <Exclusion event={event} id={station.id} />
    </div>
  );
}

function Camera({ event, camera }: { event: Earthquake; camera: CameraFeature["properties"] }) {
  const { intensity, intensity_at_most: atMost, site_id: siteId } = camera;
  const bound = atMost === null ? undefined : longName(classOf(atMost));
  return (
    <div class="stack observed">
      <div class="reading">
        {intensity !== null && <ClassBadge intensity={intensity} />}
        <div>
          <h2>{camera.name ?? t("A camera in this cell", "このメッシュ内のカメラ")}</h2>
          <p>
            {t("Measured indoors", "屋内での測定値")}
            {camera.floor !== null &&
              t(`: ${floorName(camera.floor)}`, `（${floorName(camera.floor)}）`)}
          </p>
        </div>
      </div>
      {intensity === null ? (
        <p>{t(`No shaking seen: ${bound} at most.`, `揺れを検出せず（震度${bound}以下）`)}</p>
      ) : (
        <ShakingFigures of={camera} />
      )}
      {camera.lower_bound && (
        <small>
          {t(
            "Only part was filmed: it may have been stronger.",
            "一部のみ撮影のため、実際はより強い可能性があります。",
          )}
        </small>
      )}
      {camera.left_out && (
        <p class="row">
          <span class="tag warning">{t("Not used in the map", "推計には使われていません")}</span>
          {camera.review_state !== "verified" && <ReviewTag state={camera.review_state} />}
        </p>
      )}
      {siteId && <Exclusion event={event} id={siteId} />}
    </div>
  );
}

function Exclusion({ event, id }: { event: Earthquake; id: string }) {
  if (!oversees()) return null;
  return (
    <ActionButton
      label={t("Exclude from this map", "この地図から除外")}
      success={t(
        "Excluded. It can be restored under Review.",
        "除外しました。「審査」で元に戻せます。",
      )}
      act={() => exclude(event, id)}
    />
  );
}
