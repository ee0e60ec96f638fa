/** What lies under and over the shaking. All but the base tiles comes from the service itself. */

import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from "maplibre-gl";
import type { Schemas } from "../../api/client";

const LAND = "#f4f3ee";
const SEA = "#d3e2ee";

/** The shaking goes below this layer, so that the coast stays visible. */
export const SEA_VEIL = "sea-veil";

export function baseStyle(config: Schemas["Config"]): StyleSpecification {
  const tiles = config.base_map_url;
  const base: LayerSpecification[] = [{ id: "base", type: "raster", source: "base" }];
  return {
    version: 8,
    sources: {
      coast: { type: "geojson", data: `${location.origin}/coast.json`, maxzoom: 12 },
      ...(tiles && { base: { type: "raster", tiles: [tiles], tileSize: 256, maxzoom: 18 } }),
    },
    layers: [
      { id: "land", type: "background", paint: { "background-color": LAND } },
      coastFill("sea", "sea", SEA, 1),
      ...(tiles ? base : []),
      // Close in, a coast known to 100 m would hide a quay that the base map shows.
      coastFill(SEA_VEIL, "sea", SEA, ["interpolate", ["linear"], ["zoom"], 12, 1, 15, 0.3]),
      coastFill("neighbours", "neighbours", LAND, 1),
      {
        id: "coast",
        type: "line",
        source: "coast",
        filter: ["==", ["get", "kind"], "sea"],
        paint: { "line-color": "#6d8397", "line-width": 0.7 },
      },
    ],
  };
}

function coastFill(
  id: string,
  kind: string,
  color: string,
  opacity: number | ExpressionSpecification,
): LayerSpecification {
  return {
    id,
    type: "fill",
    source: "coast",
    filter: ["==", ["get", "kind"], kind],
    paint: { "fill-color": color, "fill-opacity": opacity, "fill-antialias": false },
  };
}
