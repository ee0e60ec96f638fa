import type { RasterTileSource } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import { API, type Schemas } from "../../api/client";
import type { Earthquake } from "../../events/earthquake";
import type { MapVersion } from "../../events/maps";
import { useMap } from "../canvas/MapCanvas";
import { CLASS_LABELS } from "./ClassLabels";

export type LayerName = Schemas["Legend"]["layer"];

const SOURCE = "shaking";
const RETRY_MS = 3000;
// A 250 m cell is 16 px wide here, so deeper tiles would add nothing.
const DEEPEST_TILES = 13;
// Streets must show through once they matter; farther out, the colours should be the legend's.
const OPACITY_BY_ZOOM = [11, 0.87, 14, 0.62];

type Props = { event: Earthquake; map: MapVersion | undefined; layer: LayerName };

export function ShakingTiles({ event, map: shaking, layer }: Props) {
  const map = useMap();
  const url =
    shaking &&
    `${location.origin}${API}/events/${event.id}/tiles/${layer}/{z}/{x}/{y}.png?version=${shaking.version}`;
  useEffect(() => {
    const source = map.getSource<RasterTileSource>(SOURCE);
    if (url && source) {
      // The old tiles stay until the new ones have come.
      source.setTiles([url]);
    } else if (url) {
      map.addSource(SOURCE, {
        type: "raster",
        tiles: [url],
        tileSize: 256,
        maxzoom: DEEPEST_TILES,
      });
      map.addLayer(
        {
          id: SOURCE,
          type: "raster",
          source: SOURCE,
          paint: {
            "raster-opacity": ["interpolate", ["linear"], ["zoom"], ...OPACITY_BY_ZOOM],
            "raster-resampling": "nearest",
            "raster-fade-duration": 0,
          },
        },
        CLASS_LABELS,
      );
    } else if (source) {
      map.removeLayer(SOURCE).removeSource(SOURCE);
    }
  }, [url]);

  // MapLibre never asks again for a tile that failed, and the gap would read as no shaking.
  useEffect(() => {
    let retry: number | undefined;
    const failures = map.on("error", (failure) => {
      if (!url || !("sourceId" in failure) || failure.sourceId !== SOURCE) return;
      clearTimeout(retry);
      retry = window.setTimeout(
        () => map.getSource<RasterTileSource>(SOURCE)?.setTiles([url]),
        RETRY_MS,
      );
    });
    return () => {
      clearTimeout(retry);
      failures.unsubscribe();
    };
  }, [url]);
  return null;
}
