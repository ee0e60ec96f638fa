import type { FeatureCollection } from "geojson";
import type { GeoJSONSource, LayerSpecification } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import { useMap } from "./MapCanvas";

type Layer<Each = LayerSpecification> = Each extends unknown ? Omit<Each, "source"> : never;

export const NO_FEATURES: FeatureCollection = { type: "FeatureCollection", features: [] };

/** Draws features with `layers`, above all that was added before. */
export function useFeatures(source: string, layers: Layer[], features?: FeatureCollection): void {
  const map = useMap();
  useEffect(() => {
    map.addSource(source, { type: "geojson", data: NO_FEATURES });
    for (const layer of layers) map.addLayer({ ...layer, source } as LayerSpecification);
  }, []);
  useEffect(() => {
    map.getSource<GeoJSONSource>(source)?.setData(features ?? NO_FEATURES);
  }, [features]);
}
