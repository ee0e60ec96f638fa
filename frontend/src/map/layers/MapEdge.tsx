import type { FeatureCollection } from "geojson";
import { useMemo } from "preact/hooks";
import type { MapVersion } from "../../events/maps";
import { useFeatures } from "../canvas/useFeatures";

/** Beyond this line nothing was estimated, which must not be mistaken for no shaking. */
export function MapEdge({ map }: { map: MapVersion | undefined }) {
  const bounds = map?.bounds;
  useFeatures(
    "edge",
    [{ id: "edge", type: "line", paint: { "line-color": "#14202e", "line-dasharray": [4, 3] } }],
    useMemo(() => (bounds ? outline(bounds) : undefined), [bounds?.join()]),
  );
  return null;
}

function outline([west = 0, south = 0, east = 0, north = 0]: number[]): FeatureCollection {
  const coordinates = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  const geometry = { type: "LineString" as const, coordinates };
  return { type: "FeatureCollection", features: [{ type: "Feature", properties: {}, geometry }] };
}
