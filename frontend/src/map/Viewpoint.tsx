import { useEffect } from "preact/hooks";
import { amend, parameter } from "../address";
import { parsePosition, positionText } from "../geography";
import { useMap } from "./canvas/MapCanvas";
import type { Box } from "./framing";

const PADDING_PX = 48;

/** Frames `box`, until the reader moves the map. From then on the address holds the view. */
export function Viewpoint({ box }: { box: Box | undefined }) {
  const map = useMap();
  const [centre, zoom] = [parameter("centre"), Number(parameter("zoom"))];

  useEffect(() => {
    const center = parsePosition(centre);
    if (center && Number.isFinite(zoom)) {
      if (!map.isMoving()) map.jumpTo({ center, zoom });
      return;
    }
    const frame = () => box && map.fitBounds(box, { padding: PADDING_PX, animate: false });
    frame();
    return map.on("resize", frame).unsubscribe;
  }, [centre, zoom, box?.join()]);

  useEffect(
    () =>
      map.on("moveend", ({ originalEvent }) => {
        if (!originalEvent) return;
        const { lat, lng } = map.getCenter();
        amend({ centre: positionText({ lat, lon: lng }), zoom: map.getZoom().toFixed(3) });
      }).unsubscribe,
    [],
  );
  return null;
}
