import type { MapMouseEvent } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import type { Position } from "../../geography";
import { useMap } from "./MapCanvas";

/** A click picks the place under it. Enter picks the centre, where a focused map shows a cross. */
export function usePick(onPick: (position: Position) => void): void {
  const map = useMap();
  useEffect(() => {
    const pick = ({ lat, lng }: { lat: number; lng: number }) => onPick({ lat, lon: lng });
    const onClick = (click: MapMouseEvent) => pick(click.lngLat);
    const onKey = (press: KeyboardEvent) => press.key === "Enter" && pick(map.getCenter());
    const canvas = map.getCanvas();
    map.on("click", onClick);
    canvas.addEventListener("keydown", onKey);
    return () => {
      map.off("click", onClick);
      canvas.removeEventListener("keydown", onKey);
    };
  }, [onPick]);
}
