/** Which earthquake a clip belongs to, and what the nearest seismometer made of it. */

import { link } from "../../address";
import { api, body } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import { EventTags } from "../../events/EventTags";
import { inEvent, oneLine, useEarthquakes } from "../../events/earthquake";
import { distanceKm, positionOf, positionText } from "../../geography";
import { rounded } from "../../i18n/format";
import { t } from "../../i18n/language";
import { Intensity } from "../../shaking/ClassBadge";
import { Select } from "../../ui/Field";
import { type Entries, Form } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { Card, Optional } from "../../ui/Page";
import { type Clip, cameraWithSite, ofClip } from "../cameras";

export function Surroundings({ clip }: { clip: Clip }) {
  return (
    <Card title={t("The earthquake and the nearest station", "地震と最寄りの観測点")}>
      {clip.event_id ? (
        <Nearest cameraId={clip.camera_id} eventId={clip.event_id} />
      ) : (
        <p>
          {t(
            "This clip is not matched to an earthquake yet, so it is not on any map.",
            "この映像は、どの地震のものかまだ決まっていないため、地図には反映されていません。",
          )}
        </p>
      )}
      <EventChoice clip={clip} />
    </Card>
  );
}

async function surroundings(cameraId: string, eventId: string) {
  const [{ site }, event, stations] = await Promise.all([
    cameraWithSite(cameraId),
    body(api.GET("/events/{event_id}", inEvent(eventId))),
    body(api.GET("/events/{event_id}/stations", inEvent(eventId))),
  ]);
  const [nearest] = stations.features
    .map((station) => ({ ...station.properties, km: distanceKm(site, positionOf(station)) }))
    .filter((station) => station.intensity !== null)
    .sort((one, other) => one.km - other.km);
  return { site, event, nearest };
}

function Nearest({ cameraId, eventId }: { cameraId: string; eventId: string }) {
  const found = useQuery(`around ${cameraId} ${eventId}`, () => surroundings(cameraId, eventId));
  return (
    <Loaded query={found}>
      {({ site, event, nearest }) => (
        <>
          <p class="row">
            <a href={link("/", { event: event.id, at: positionText(site) })}>{oneLine(event)}</a>
            <EventTags event={event} />
          </p>
          {nearest ? (
            <p class="row spread">
              <span>
                <strong>{nearest.name || nearest.station}</strong>{" "}
                {t(
                  `seismometer, ${rounded(nearest.km)} km away`,
                  `観測点（約${rounded(nearest.km)} km）`,
                )}
              </span>
              <Intensity intensity={nearest.intensity} sigma={nearest.intensity_sigma} />
            </p>
          ) : (
            <p class="muted">
              {t(
                "No seismometer's record has come in yet.",
                "地震計の記録はまだ登録されていません。",
              )}
            </p>
          )}
          {site.review_state === "unverified" && (
            <small>
              {t(
                "Your shop counts on the public map once the agency has verified it.",
                "お店の結果は、運営機関の確認後に公開の地図へ反映されます。",
              )}
            </small>
          )}
        </>
      )}
    </Loaded>
  );
}

function EventChoice({ clip }: { clip: Clip }) {
  const events = useEarthquakes().data ?? [];
  const assign = (entries: Entries) =>
    body(
      api.PATCH("/clips/{clip_id}", {
        ...ofClip(clip.id),
        body: { event_id: entries.text("event") },
      }),
    );
  if (events.every((event) => event.id === clip.event_id)) return null;
  return (
    <Optional title={t("Choose the earthquake", "地震を選び直す")}>
      <Form submit={t("Save", "保存する")} onSubmit={assign}>
        <Select label={t("Which earthquake?", "どの地震ですか")} name="event">
          {events.map((event) => (
            <option key={event.id} value={event.id}>
              {oneLine(event)}
            </option>
          ))}
        </Select>
      </Form>
    </Optional>
  );
}
