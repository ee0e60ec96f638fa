/** Which part of the world a map shows at first. */

import { extent, type Range } from "../charts/scale";
import { type Earthquake, epicentreOf } from "../events/earthquake";
import type { Observations } from "../events/maps";
import { positionOf } from "../geography";

export type Box = [west: number, south: number, east: number, north: number];

// About 15 km each way, so that a lone camera is seen among its surroundings.
const LEAST_REACH_DEG = 0.14;
// Places that shook within this much of the strongest are where the reader's attention belongs.
const STRONG_WITHIN = 1.5;

/** The epicentre and the places that shook hard. */
export function focusOf(event: Earthquake, { cameras, stations }: Observations): Box | undefined {
  const all = [...cameras.filter((camera) => !camera.properties.left_out), ...stations];
  const strength = (observation: (typeof all)[number]) => observation.properties.intensity ?? 0;
  const [, strongest] = extent(all.map(strength));
  const places = all.filter((each) => strength(each) >= strongest - STRONG_WITHIN).map(positionOf);
  const epicentre = epicentreOf(event);
  if (epicentre) places.push(epicentre);
  if (places.length === 0) return undefined;
  const [west, east] = widened(extent(places.map(({ lon }) => lon)));
  const [south, north] = widened(extent(places.map(({ lat }) => lat)));
  return [west, Math.max(south, -85), east, Math.min(north, 85)];
}

function widened([low, high]: Range): Range {
  const middle = (low + high) / 2;
  return [Math.min(low, middle - LEAST_REACH_DEG), Math.max(high, middle + LEAST_REACH_DEG)];
}
