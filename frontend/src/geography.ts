export type Position = { lat: number; lon: number };

const EARTH_RADIUS_KM = 6371;

export function distanceKm(one: Position, other: Position): number {
  const radians = Math.PI / 180;
  const haversine =
    Math.sin(((other.lat - one.lat) * radians) / 2) ** 2 +
    Math.cos(one.lat * radians) *
      Math.cos(other.lat * radians) *
      Math.sin(((other.lon - one.lon) * radians) / 2) ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(haversine));
}

export function positionOf(feature: { geometry: { coordinates: number[] } }): Position {
  const [lon = 0, lat = 0] = feature.geometry.coordinates;
  return { lat, lon };
}

export const positionText = ({ lat, lon }: Position) => `${lat.toFixed(5)},${lon.toFixed(5)}`;

/** Reads "34.70, 135.50", as map apps copy it or as it is typed with a Japanese keyboard. */
export function parsePosition(text: string | undefined): Position | undefined {
  const pair = /^[(\s]*(-?\d+(?:\.\d+)?)[,、\s]+(-?\d+(?:\.\d+)?)[)\s]*$/;
  const [, lat, lon] = (text?.normalize("NFKC").match(pair) ?? []).map(Number);
  if (lat === undefined || lon === undefined) return undefined;
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
}
