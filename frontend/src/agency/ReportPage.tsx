/** The situation on one sheet of A4. */

import type { ComponentChildren } from "preact";
import { oversees } from "../account/session";
import { API, api, body } from "../api/client";
import { useQuery } from "../api/useQuery";
import { EventHeading, sourcesText, versionText } from "../events/EventHeading";
import { EventPage, WithMap } from "../events/EventPage";
import type { Earthquake } from "../events/earthquake";
import {
  type MapVersion,
  ofVersion,
  useComparison,
  useMunicipalities,
  useObservations,
} from "../events/maps";
import { count, fixed, percent, signed } from "../i18n/format";
import { t } from "../i18n/language";
import { MapCanvas } from "../map/canvas/MapCanvas";
import { focusOf } from "../map/framing";
import { Legend } from "../map/Legend";
import { ShakingLayers } from "../map/layers/ShakingLayers";
import { NoAreas } from "../map/panel/Ranking";
import { Viewpoint } from "../map/Viewpoint";
import { Intensity } from "../shaking/ClassBadge";
import { Disclaimer } from "../shaking/Disclaimer";
import { Loaded } from "../ui/Loaded";

// As many as fit under the map.
const ROWS = 10;
// A canvas prints blank unless its picture is kept, and paper is finer than a screen.
const FOR_PAPER = {
  interactive: false,
  pixelRatio: 2,
  canvasContextAttributes: { preserveDrawingBuffer: true },
};

type Props = { event: Earthquake; map: MapVersion };

export function ReportPage() {
  return (
    <EventPage title={t("Situation report", "状況報告")}>
      {(event) => <WithMap event={event}>{(map) => <Report event={event} map={map} />}</WithMap>}
    </EventPage>
  );
}

function Report({ event, map }: Props) {
  const observations = useObservations(event, map).data;
  return (
    <>
      <div class="row sheet-actions">
        {oversees() && (
          <a href={`${API}/events/${event.id}/facilities?format=csv&version=${map.version}`}>
            {t("All facilities (CSV)", "重要施設の全件（CSV）")}
          </a>
        )}
        <button type="button" class="primary" onClick={() => print()}>
          {t("Print, or save as PDF", "印刷・PDFに保存")}
        </button>
      </div>
      <article class="sheet">
        <header class="row spread">
          <strong>{t("Shindocam situation report", "Shindocam 推計震度 状況報告")}</strong>
          <span>{versionText(map)}</span>
        </header>
        <EventHeading event={event} map={map} />
        <div>
          <MapCanvas options={FOR_PAPER}>
            <ShakingLayers event={event} map={map} layer="intensity" observations={observations} />
            <Viewpoint box={observations && focusOf(event, observations)} />
          </MapCanvas>
          <Legend layer="intensity" />
        </div>
        <div class="halves">
          <Municipalities event={event} map={map} />
          {oversees() && <Facilities event={event} map={map} />}
        </div>
        <footer>
          <Basis event={event} map={map} />
          <Disclaimer />
        </footer>
      </article>
    </>
  );
}

function Municipalities({ event, map }: Props) {
  const areas = useMunicipalities(event, map);
  return (
    <Loaded query={areas}>
      {(found) =>
        found.length === 0 ? (
          <NoAreas />
        ) : (
          <Ranked
            title={t("Hardest-shaken municipalities", "揺れの強い市区町村")}
            total={found.length}
          >
            {found.slice(0, ROWS).map((area) => (
              <li key={area.code}>
                <span>
                  {area.name} <small>{area.prefecture}</small>
                </span>
                <Intensity intensity={area.max_intensity} sigma={area.intensity_sigma} />
              </li>
            ))}
          </Ranked>
        )
      }
    </Loaded>
  );
}

function Facilities({ event, map }: Props) {
  const { path, query } = ofVersion(event, map).params;
  const facilities = useQuery(
    `facilities ${event.id}`,
    () =>
      body(
        api.GET("/events/{event_id}/facilities", {
          params: { path, query: { ...query, limit: ROWS } },
        }),
      ),
    { renewOn: map.version },
  );
  return (
    <Loaded query={facilities}>
      {({ items, total }) =>
        total > 0 && (
          <Ranked title={t("Hardest-shaken facilities", "揺れの強い重要施設")} total={total}>
            {items.map((facility) => (
              <li key={`${facility.name} ${facility.lat} ${facility.lon}`}>
                <span>{facility.name || facility.code}</span>
                <Intensity intensity={facility.intensity} sigma={facility.intensity_sigma} />
              </li>
            ))}
          </Ranked>
        )
      }
    </Loaded>
  );
}

function Ranked({
  title,
  total,
  children,
}: {
  title: string;
  total: number;
  children: ComponentChildren;
}) {
  return (
    <section>
      <h3>
        {title}{" "}
        {total > ROWS && (
          <small>{t(`${ROWS} of ${count(total)}`, `${count(total)}件中 上位${ROWS}件`)}</small>
        )}
      </h3>
      <ol>{children}</ol>
    </section>
  );
}

function Basis({ event, map }: Props) {
  const agreement = useComparison(event, map).data?.with_cameras;
  return (
    <p>
      {sourcesText(map)}
      {t(`; set aside ${map.set_aside}. `, `（保留 ${map.set_aside}件）。`)}
      {agreement &&
        t(
          `Leaving out each station in turn, the map misses its intensity by ${fixed(agreement.rmse, 2)} (RMSE; bias ${signed(agreement.bias)}), and is within one class at ${percent(agreement.within_one_class_share)} of them.`,
          `観測点を1点ずつ除いた検証では、計測震度のRMSEは${fixed(agreement.rmse, 2)}（平均誤差 ${signed(agreement.bias)}）、±1階級以内の割合は${percent(agreement.within_one_class_share)}です。`,
        )}
    </p>
  );
}
