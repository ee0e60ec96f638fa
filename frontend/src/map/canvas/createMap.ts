/** The only module that loads MapLibre, which pages without a map never fetch. */

import {
  MapLibreMap,
  type MapOptions,
  NavigationControl,
  ScaleControl,
  setMaxParallelImageRequests,
  setWorkerUrl,
} from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?url";
import "maplibre-gl/dist/maplibre-gl.css";
import { t } from "../../i18n/language";

setWorkerUrl(workerUrl);
// All tiles share one queue, which base tiles that never answer must not fill.
setMaxParallelImageRequests(256);

const JAPAN: [number, number, number, number] = [127, 30, 146, 46];

export function createMap(options: MapOptions): MapLibreMap {
  const map = new MapLibreMap({
    ...(options.center ? {} : { bounds: JAPAN }),
    minZoom: 3,
    maxZoom: 17,
    maxPitch: 0,
    dragRotate: false,
    renderWorldCopies: false,
    attributionControl: false,
    fadeDuration: 0,
    locale: {
      "Map.Title": t("Map", "地図"),
      "NavigationControl.ZoomIn": t("Zoom in", "拡大"),
      "NavigationControl.ZoomOut": t("Zoom out", "縮小"),
    },
    ...options,
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  if (options.interactive !== false) map.addControl(new NavigationControl({ showCompass: false }));
  map.addControl(new ScaleControl(), "bottom-right");
  map.on("error", (event) => {
    // Tiles fail when the network does. The coast stands in for the base map's, and ours are retried.
    if (!("tile" in event)) console.error(event.error);
  });
  return map;
}
