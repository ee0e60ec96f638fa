import { api, body, type Schemas } from "../api/client";
import { type Query, useQuery } from "../api/useQuery";
import { dateTime, fixed } from "../i18n/format";
import { t } from "../i18n/language";

export type Earthquake = Schemas["EventOut"];

const EVENTS_EVERY_MS = 10_000;

/** The newest, newest first. */
export function useEarthquakes(): Query<Earthquake[]> {
  return useQuery("events", async () => (await body(api.GET("/events"))).items, {
    everyMs: EVENTS_EVERY_MS,
  });
}

export const inEvent = (id: string) => ({ params: { path: { event_id: id } } });

export function nameOf(event: Earthquake): string {
  if (event.name) return event.name;
  if (event.provisional) return t("Shaking seen by cameras", "カメラが検知した揺れ");
  if (event.lat === null) return t("Earthquake, epicentre unknown", "震源不明の地震");
  const [lat, lon] = [fixed(event.lat, 1), fixed(event.lon, 1)];
  return t(`Earthquake at ${lat}°N ${lon}°E`, `北緯${lat}度・東経${lon}度の地震`);
}

export const magnitudeOf = ({ magnitude }: Earthquake) =>
  magnitude === null ? "" : `M${fixed(magnitude, 1)}`;

/** For a list to choose from. */
export function oneLine(event: Earthquake): string {
  const simulated = event.simulated ? t("[Simulated]", "【模擬】") : "";
  return [simulated, dateTime(event.origin_time), nameOf(event), magnitudeOf(event)]
    .join(" ")
    .trim();
}

/** A provisional event's position is that of its cameras, not of an epicentre. */
export function epicentreOf({ lat, lon, provisional }: Earthquake) {
  return lat === null || lon === null || provisional ? undefined : { lat, lon };
}
