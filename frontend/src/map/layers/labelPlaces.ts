/** Where to write each area's class. MapLibre's own placement can fall inside an area's hole. */

import type { Feature, FeatureCollection, MultiPolygon, Point, Polygon } from "geojson";
import type { Box } from "../framing";

export type Areas = FeatureCollection<Polygon | MultiPolygon>;

// In units of the distance between rows of labels.
const NARROWEST_LABELLED = 0.3;
const WIDEST_UNLABELLED = 4;

/** Labels stand on parallels `rowDeg` apart, so they keep their places while the map is moved. */
export function labelPlaces(
  areas: Areas,
  [west, south, east, north]: Box,
  rowDeg: number,
): FeatureCollection<Point> {
  const features: Feature<Point>[] = [];
  for (let row = Math.ceil(south / rowDeg); row * rowDeg < north; row++) {
    const lat = row * rowDeg;
    for (const { geometry, properties } of areas.features) {
      for (const lon of stretches(geometry, lat).flatMap((stretch) => spread(stretch, rowDeg))) {
        if (lon < west || lon > east) continue;
        features.push({
          type: "Feature",
          properties,
          geometry: { type: "Point", coordinates: [lon, lat] },
        });
      }
    }
  }
  return { type: "FeatureCollection", features };
}

type Stretch = [west: number, east: number];

/** The parts of a parallel that lie inside the area, by the even-odd rule. */
function stretches(area: Polygon | MultiPolygon, lat: number): Stretch[] {
  const rings = area.type === "Polygon" ? area.coordinates : area.coordinates.flat();
  const crossings: number[] = [];
  for (const ring of rings as [number, number][][]) {
    ring.forEach(([x1, y1], index) => {
      const [x0, y0] = ring[index - 1] ?? [x1, y1];
      if (y0 > lat !== y1 > lat) crossings.push(x0 + ((lat - y0) / (y1 - y0)) * (x1 - x0));
    });
  }
  crossings.sort((one, other) => one - other);
  return crossings.flatMap((_, index) =>
    index % 2 ? [] : [crossings.slice(index, index + 2) as Stretch],
  );
}

function spread([west, east]: Stretch, rowDeg: number): number[] {
  const width = (east - west) / rowDeg;
  const length = width < NARROWEST_LABELLED ? 0 : Math.ceil(width / WIDEST_UNLABELLED);
  return Array.from({ length }, (_, index) => west + ((index + 0.5) / length) * (east - west));
}
