import { API } from "../../api/client";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion } from "../../events/maps";
import { useFeatures } from "../canvas/useFeatures";

/** Writes its class on each area of the intensity map, so that colour is never the only cue. */
export function ClassLabels({ event, map }: { event: Earthquake; map: MapVersion | undefined }) {
  useFeatures(
    "classes",
    [
      {
        id: "class-labels",
        type: "symbol",
        layout: {
          "icon-image": ["concat", "area:", ["get", "jma_class"]],
          "icon-padding": 14,
          "symbol-sort-key": ["-", ["coalesce", ["get", "min_intensity"], 0]],
        },
      },
    ],
    map &&
      `${location.origin}${API}/events/${event.id}/products/contours.geojson?version=${map.version}`,
  );
  return null;
}
