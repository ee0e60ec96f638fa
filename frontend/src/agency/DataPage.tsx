/** Everything that an agency brings: earthquakes, records, boundaries, facilities and ground. */

import { amend } from "../address";
import { api, body, multipart } from "../api/client";
import { EventPage } from "../events/EventPage";
import { type Earthquake, inEvent, oneLine } from "../events/earthquake";
import { t } from "../i18n/language";
import { DeleteButton } from "../ui/ActionButton";
import { Card, Optional } from "../ui/Page";
import { Correction, NewEvent } from "./data/EventForms";
import { changes, ImportForm, imported } from "./data/ImportForm";

export function DataPage() {
  const others = (
    <div class="columns">
      <div class="stack">
        <NewEvent />
        <Messages />
      </div>
      <div class="stack">
        <Boundaries />
        <Facilities />
        <Ground />
      </div>
    </div>
  );
  return (
    <EventPage title={t("Data", "データ登録")} after={others}>
      {(event) => (
        <div class="columns">
          <Records event={event} />
          <Card title={t("The chosen earthquake", "対象の地震の情報")}>
            <p>{oneLine(event)}</p>
            <Optional title={t("Correct or cancel it", "修正・取り消し")}>
              <Correction event={event} />
            </Optional>
          </Card>
        </div>
      )}
    </EventPage>
  );
}

function Records({ event }: { event: Earthquake }) {
  const route = "/events/{event_id}/records";
  return (
    <ImportForm
      title={t("Stations' records", "観測点の記録")}
      hint={t(
        "For the chosen earthquake: K-NET, KiK-net or JMA files, a zip or tar of them, or a table of peaks.",
        "対象の地震のK-NET・KiK-net・気象庁の波形ファイル（zip・tarも可）、または最大値の一覧表。",
      )}
      multiple
      send={async (file) => {
        const done = await body(api.POST(route, { ...inEvent(event.id), ...multipart({ file }) }));
        const summary = changes(done.added, done.updated, done.unchanged);
        return { summary, problems: [...done.problems, ...done.warnings] };
      }}
      undo={
        <DeleteButton
          label={t("Delete the records", "記録を全件削除")}
          warning={t(
            "All of this earthquake's stations are deleted, and its map is made again.",
            "この地震の観測点の記録をすべて削除し、地図を作り直します。",
          )}
          act={() => body(api.DELETE(route, inEvent(event.id)))}
        />
      }
    />
  );
}

function Messages() {
  return (
    <ImportForm
      title={t("Earthquakes from a file", "地震情報の取り込み")}
      hint={t(
        "JMA XML, P2PQuake JSON, USGS GeoJSON or QuakeML.",
        "気象庁防災情報XML、P2P地震情報のJSON、USGSのGeoJSON、QuakeML。",
      )}
      send={async (file) => {
        const done = await body(api.POST("/events/imports", multipart({ file })));
        if (done.events[0]) amend({ event: done.events[0].id });
        const ignored = t(
          ` Drills and tests ignored: ${done.ignored}.`,
          `訓練報など${done.ignored}件は対象外です。`,
        );
        const summary =
          changes(done.created, done.updated, done.unchanged) + (done.ignored ? ignored : "");
        return { summary, problems: done.problems };
      }}
    />
  );
}

function Boundaries() {
  return (
    <ImportForm
      title={t("Municipal boundaries", "市区町村の境界")}
      hint={t(
        "GeoJSON polygons, such as MLIT's administrative areas.",
        "国土数値情報（行政区域）などのGeoJSON。",
      )}
      send={async (file) => ({
        summary: imported((await body(api.POST("/boundaries", multipart({ file })))).imported),
      })}
      undo={
        <DeleteButton
          label={t("Delete the boundaries", "境界を全件削除")}
          warning={t(
            "No municipality is ranked until you import them again.",
            "再度取り込むまで、市区町村別の一覧は表示されません。",
          )}
          act={() => body(api.DELETE("/boundaries"))}
        />
      }
    />
  );
}

function Facilities() {
  return (
    <ImportForm
      title={t("Facilities", "重要施設")}
      hint={t(
        "A CSV with lat and lon, and if you like name, kind and code. It replaces the list, which the report ranks.",
        "緯度・経度の列があるCSV（名称・種別・コードは任意）。一覧は置き換えられ、状況報告に表示されます。",
      )}
      send={async (file) => ({
        summary: imported((await body(api.POST("/facilities", multipart({ file })))).imported),
      })}
    />
  );
}

function Ground() {
  return (
    <ImportForm
      title={t("Ground (AVS30)", "表層地盤（AVS30）")}
      hint={t(
        "J-SHIS's mesh CSV of the surface ground, or a zip of several.",
        "J-SHISの表層地盤のメッシュCSV（zipも可）。",
      )}
      send={async (file) => {
        const done = await body(api.POST("/avs30", multipart({ file })));
        return { summary: imported(done.imported), problems: done.problems };
      }}
    />
  );
}
