import type { GeoJSONSource } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import { API } from "../../api/client";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion } from "../../events/maps";
import { SEA_VEIL } from "../canvas/baseStyle";
import { useMap } from "../canvas/MapCanvas";
import { NO_FEATURES } from "../canvas/useFeatures";

export const CLASS_LABELS = "classes";

/** Writes its class on each area of the intensity map, so that colour is never the only cue. */
export function ClassLabels({ event, map: shaking }: { event: Earthquake; map?: MapVersion }) {
  const map = useMap();
  const url =
    shaking &&
    `${location.origin}${API}/events/${event.id}/products/contours.geojson?version=${shaking.version}`;
  useEffect(() => {
    // With no buffer, every tile labels its own piece of an area.
    map.addSource(CLASS_LABELS, { type: "geojson", data: NO_FEATURES, buffer: 0 });
    map.addLayer(
      {
        id: CLASS_LABELS,
        type: "symbol",
        source: CLASS_LABELS,
        layout: {
          "icon-image": ["concat", "area:", ["get", "jma_class"]],
          "symbol-sort-key": ["-", ["coalesce", ["get", "min_intensity"], 0]],
        },
      },
      SEA_VEIL,
    );
  }, []);
  useEffect(() => {
    map.getSource<GeoJSONSource>(CLASS_LABELS)?.setData(url ?? NO_FEATURES);
  }, [url]);
  return null;
}
