/** Cameras are circles and stations are squares. */

import type { FeatureCollection } from "geojson";
import type { ExpressionSpecification } from "maplibre-gl";
import { useEffect, useMemo } from "preact/hooks";
import type { CameraFeature, StationFeature } from "../../events/maps";
import { positionOf, positionText } from "../../geography";
import { CLASSES } from "../../shaking/intensity";
import { useMap } from "../canvas/MapCanvas";
import { useFeatures } from "../canvas/useFeatures";
import { UNKNOWN } from "./icons";

export const OBSERVATION_LAYERS = ["stations", "station-dots", "camera-labels", "cameras"];

// Labels wait for a zoom at which about this many cameras are in view. Before that they would
// hide the map, and take long to lay out.
const MOST_LABELS = 150;
// A city fills the screen.
const CITY_ZOOM = 10;
const STRONGEST_FIRST: ExpressionSpecification = ["-", ["get", "rank"]];
const FAINT_IF_LEFT_OUT: ExpressionSpecification = ["case", ["get", "counts"], 1, 0.4];

export function CameraMarks({ cameras }: { cameras: CameraFeature[] | undefined }) {
  useFeatures(
    "cameras",
    [
      {
        id: "cameras",
        type: "circle",
        paint: {
          "circle-color": ["get", "color"],
          "circle-radius": ["interpolate", ["linear"], ["zoom"], 6, 1.5, 9, 3.5, 12, 5],
          "circle-stroke-color": "#ffffff",
          "circle-stroke-width": ["interpolate", ["linear"], ["zoom"], 6, 0.5, 10, 1.5],
          "circle-opacity": FAINT_IF_LEFT_OUT,
          "circle-stroke-opacity": FAINT_IF_LEFT_OUT,
        },
      },
      {
        id: "camera-labels",
        type: "symbol",

        filter: ["all", ["get", "counts"], ["!=", ["get", "class"], "?"]],
        layout: { "icon-image": ["concat", "camera:", ["get", "class"]], "icon-padding": 0 },
      },
    ],
    useMemo(() => cameras && slim(cameras), [cameras]),
  );
  const map = useMap();
  const crowding = Math.ceil(Math.log2(Math.max((cameras?.length ?? 0) / MOST_LABELS, 0.1)) / 2);
  useEffect(() => {
    map.setLayerZoomRange("camera-labels", CITY_ZOOM + crowding, map.getMaxZoom() + 1);
  }, [crowding]);
  return null;
}

export function StationMarks({ stations }: { stations: StationFeature[] | undefined }) {
  const image: ExpressionSpecification = ["concat", "station:", ["get", "class"]];
  useFeatures(
    "stations",
    [
      // A station whose label finds no room still shows as a small square.
      {
        id: "station-dots",
        type: "symbol",
        layout: {
          "icon-image": image,
          "icon-size": 0.35,
          "icon-allow-overlap": true,
          "icon-ignore-placement": true,
        },
      },
      {
        id: "stations",
        type: "symbol",
        layout: { "icon-image": image, "icon-padding": 0, "symbol-sort-key": STRONGEST_FIRST },
      },
    ],
    useMemo(() => stations && slim(stations), [stations]),
  );
  return null;
}

/** Only what drawing needs, since all of it is copied to the map's worker. The strongest on top. */
function slim(observations: (CameraFeature | StationFeature)[]): FeatureCollection {
  const features = observations.map((observation) => {
    const facts = observation.properties;
    const properties = {
      class: facts.jma_class ?? "?",
      color: (facts.jma_class ? CLASSES[facts.jma_class] : UNKNOWN).fill,
      // Rounded, since MapLibre draws each distinct sort key in a call of its own.
      rank: Math.round(2 * (facts.intensity ?? 0)),
      counts: !("left_out" in facts && facts.left_out),
      at: positionText(positionOf(observation)),
    };
    return { type: "Feature" as const, geometry: observation.geometry, properties };
  });
  features.sort((one, other) => one.properties.rank - other.properties.rank);
  return { type: "FeatureCollection", features };
}
