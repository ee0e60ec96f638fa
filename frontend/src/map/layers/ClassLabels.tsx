import type { GeoJSONSource } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import { api, body } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion } from "../../events/maps";
import { SEA_VEIL } from "../canvas/baseStyle";
import { useMap } from "../canvas/MapCanvas";
import { NO_FEATURES } from "../canvas/useFeatures";
import type { Box } from "../framing";
import { type Areas, labelPlaces } from "./labelPlaces";

export const CLASS_LABELS = "classes";

// At zoom 0. It halves with each zoom, which keeps rows of labels about 100 px apart in Japan.
const ROW_DEG = 60;

/** Writes its class on each area of the intensity map, so that colour is never the only cue. */
export function ClassLabels({ event, map: shaking }: { event: Earthquake; map?: MapVersion }) {
  const map = useMap();
  const areas = useQuery(
    `classes ${event.id} ${!shaking}`,
    async () => shaking && areasOf(event, shaking),
    {
      renewOn: shaking?.version,
    },
  ).data;

  useEffect(() => {
    map.addSource(CLASS_LABELS, { type: "geojson", data: NO_FEATURES });
    map.addLayer(
      {
        id: CLASS_LABELS,
        type: "symbol",
        source: CLASS_LABELS,
        layout: { "icon-image": ["concat", "area:", ["get", "jma_class"]] },
      },
      SEA_VEIL,
    );
  }, []);

  useEffect(() => {
    function place() {
      const view = map.getBounds().toArray().flat() as Box;
      const labels = areas && labelPlaces(areas, view, ROW_DEG / 2 ** Math.round(map.getZoom()));
      map.getSource<GeoJSONSource>(CLASS_LABELS)?.setData(labels ?? NO_FEATURES);
    }
    place();
    return map.on("moveend", place).unsubscribe;
  }, [areas]);
  return null;
}

async function areasOf(event: Earthquake, { version }: MapVersion) {
  const path = { event_id: event.id, name: "contours.geojson" } as const;
  const areas: unknown = await body(
    api.GET("/events/{event_id}/products/{name}", { params: { path, query: { version } } }),
  );
  return areas as Areas;
}
