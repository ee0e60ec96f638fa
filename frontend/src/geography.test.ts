import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceKm, parsePosition } from "./geography.ts";

test("a position is read as map apps copy it and as people type it", () => {
  for (const text of [
    "34.7,135.5",
    " (34.70, 135.50) ",
    "34.7 135.5",
    "３４．７、１３５．５",
    "34.7，　135.5",
  ]) {
    assert.deepEqual(parsePosition(text), { lat: 34.7, lon: 135.5 }, text);
  }
});

test("half a position, a swapped one and an address are not positions", () => {
  for (const text of ["", "34.7", "135.5, 34.7", "34,7 135,5", "梅田3-1-1"]) {
    assert.equal(parsePosition(text), undefined, text);
  }
});

test("a degree of longitude is half as long at 60 degrees north as at the equator", () => {
  assert.equal(distanceKm({ lat: 0, lon: 135 }, { lat: 0, lon: 136 }).toFixed(1), "111.2");
  assert.equal(distanceKm({ lat: 60, lon: 135 }, { lat: 60, lon: 136 }).toFixed(1), "55.6");
});
