/** What is published for an event. Each of these asks again when a new version appears. */

import { parameter } from "../address";
import { api, body, type Schemas } from "../api/client";
import { useQuery } from "../api/useQuery";
import { type Earthquake, inEvent } from "./earthquake";

export type MapVersion = Schemas["MapOut"];
export type Municipality = Schemas["Municipality"];
export type CameraFeature = Schemas["Feature_SiteReading_"];
export type StationFeature = Schemas["Feature_StationOut_"];

const VERSIONS_EVERY_MS = 3000;
// While clips pour in, every open map would otherwise fetch 10,000 cameras for each version.
const REST_MS_A_CAMERA = 2;
const CAMERAS_A_PAGE = 20_000;

/** `map` is the version that the address names, or else the newest; undefined while there is none. */
export function useVersions(event: Earthquake) {
  const versions = useQuery(
    `maps ${event.id}`,
    () => body(api.GET("/events/{event_id}/maps", inEvent(event.id))),
    { everyMs: VERSIONS_EVERY_MS },
  );
  const items = versions.data?.items ?? [];
  const map = items.find(({ version }) => String(version) === parameter("version")) ?? items[0];
  return { versions, map: map?.bounds ? map : undefined };
}

export const ofVersion = (event: Earthquake, { version }: MapVersion) => ({
  params: { path: { event_id: event.id }, query: { version } },
});

export function useMunicipalities(event: Earthquake, map: MapVersion) {
  return useQuery(
    `municipalities ${event.id}`,
    async () =>
      (await body(api.GET("/events/{event_id}/municipalities", ofVersion(event, map)))).items,
    { renewOn: map.version },
  );
}

export function useComparison(event: Earthquake, map: MapVersion) {
  return useQuery(
    `comparison ${event.id}`,
    () => body(api.GET("/events/{event_id}/comparison", ofVersion(event, map))),
    { renewOn: map.version },
  );
}

export type Observations = { cameras: CameraFeature[]; stations: StationFeature[] };

export function useObservations(event: Earthquake, map: MapVersion | undefined) {
  async function load(): Promise<Observations> {
    const [cameras, stations] = await Promise.all([
      camerasIn(event),
      body(api.GET("/events/{event_id}/stations", inEvent(event.id))),
    ]);
    return { cameras, stations: stations.features };
  }
  return useQuery(`observations ${event.id}`, load, {
    renewOn: map?.version,
    restMs: ({ cameras }) => cameras.length * REST_MS_A_CAMERA,
  });
}

async function camerasIn(event: Earthquake): Promise<CameraFeature[]> {
  let cameras: CameraFeature[] = [];
  let cursor: string | undefined;
  do {
    const params = { path: { event_id: event.id }, query: { limit: CAMERAS_A_PAGE, cursor } };
    const page = await body(api.GET("/events/{event_id}/sites", { params }));
    cameras = cameras.concat(page.features);
    cursor = page.next_cursor ?? undefined;
  } while (cursor);
  return cameras.filter((camera) => camera.properties.status !== "unusable");
}
