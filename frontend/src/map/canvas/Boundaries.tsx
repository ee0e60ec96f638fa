import type { FeatureCollection } from "geojson";
import { api, body } from "../../api/client";
import { useQuery } from "../../api/useQuery";
import { useFeatures } from "./useFeatures";

export function Boundaries() {
  const { data } = useQuery("boundaries", () => body(api.GET("/boundaries")));
  useFeatures(
    "boundaries",
    [
      {
        id: "boundaries",
        type: "line",
        paint: {
          "line-color": "#14202e",
          "line-opacity": 0.4,
          "line-width": ["interpolate", ["linear"], ["zoom"], 6, 0.2, 12, 1.2],
        },
      },
      {
        id: "municipality-names",
        type: "symbol",
        minzoom: 9.5,
        layout: {
          // The style names no glyphs, so the browser's own fonts draw this.
          "text-font": ["sans-serif"],
          "text-field": ["get", "name"],
          "text-size": 12,
          "text-padding": 8,
        },
        paint: { "text-color": "#14202e", "text-halo-color": "#ffffffdd", "text-halo-width": 1.5 },
      },
    ],
    data as FeatureCollection | undefined,
  );
  return null;
}
