import assert from "node:assert/strict";
import { test } from "node:test";
import { type Areas, labelPlaces } from "./labelPlaces.ts";

const square = (reach: number) => [
  [-reach, -reach],
  [reach, -reach],
  [reach, reach],
  [-reach, reach],
  [-reach, -reach],
];

const area = (name: string, ...coordinates: number[][][]) =>
  ({ type: "Feature", properties: { name }, geometry: { type: "Polygon", coordinates } }) as const;

const RINGS: Areas = {
  type: "FeatureCollection",
  features: [area("outer", square(30.5), square(10.5)), area("inner", square(10.5))],
};

test("every label lies in its own area", () => {
  const { features } = labelPlaces(RINGS, [-40, -40, 40, 40], 1);
  for (const { geometry, properties } of features) {
    const reach = Math.max(...geometry.coordinates.map(Math.abs));
    assert.ok(reach < 30.5);
    assert.equal(properties?.name, reach < 10.5 ? "inner" : "outer");
  }
  assert.equal(new Set(features.map((label) => label.properties?.name)).size, 2);
});

test("a view wholly inside an area's hole has only the inner area's labels", () => {
  const { features } = labelPlaces(RINGS, [-4, -3, 4, 3], 1);
  assert.deepEqual([...new Set(features.map((label) => label.properties?.name))], ["inner"]);
});
