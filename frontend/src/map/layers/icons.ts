/** The map's symbols, drawn here so that no sprite or font has to be fetched. */

import type { MapLibreMap } from "maplibre-gl";
import { useEffect } from "preact/hooks";
import { language } from "../../i18n/language";
import { CLASSES, shortName, WEAKEST_FIRST } from "../../shaking/intensity";

const SIZE_PX = 28;
const PIXEL_RATIO = 2;
const OUTLINE = "#14202e";

export const UNKNOWN = { fill: "#8492a3", ink: OUTLINE };

type Shape = "camera" | "station" | "area";

/** Gives the map an image named `<shape>:<class>` for each, and `station:?`. */
export function useIcons(map: MapLibreMap): void {
  useEffect(() => {
    const put = (name: string, image: ImageData) =>
      map.hasImage(name)
        ? map.updateImage(name, image)
        : map.addImage(name, image, { pixelRatio: PIXEL_RATIO });
    put("station:?", icon("station", "", UNKNOWN));
    for (const shape of ["camera", "station", "area"] as const) {
      for (const name of WEAKEST_FIRST)
        put(`${shape}:${name}`, icon(shape, shortName(name), CLASSES[name]));
    }
    map.triggerRepaint();
  }, [language.value]);
}

function icon(shape: Shape, text: string, colors: { fill: string; ink: string }): ImageData {
  const side = SIZE_PX * PIXEL_RATIO;
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const pen = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const fonts = getComputedStyle(document.documentElement).fontFamily;
  pen.scale(PIXEL_RATIO, PIXEL_RATIO);
  pen.translate(SIZE_PX / 2, SIZE_PX / 2);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  if (shape === "area") {
    pen.font = `bold 16px ${fonts}`;
    outline(pen, "#ffffff", 4);
    pen.strokeText(text, 0, 1, SIZE_PX - 4);
    pen.fillStyle = OUTLINE;
    pen.fillText(text, 0, 1, SIZE_PX - 4);
  } else {
    if (shape === "camera") pen.arc(0, 0, 11, 0, 2 * Math.PI);
    else pen.rect(-11, -11, 22, 22);
    outline(pen, shape === "camera" ? "#ffffff" : OUTLINE, 4);
    pen.stroke();
    pen.fillStyle = colors.fill;
    pen.fill();
    pen.font = `bold 12px ${fonts}`;
    pen.fillStyle = colors.ink;
    pen.fillText(text, 0, 1, 19);
  }
  return pen.getImageData(0, 0, side, side);
}

function outline(pen: CanvasRenderingContext2D, color: string, widthPx: number): void {
  pen.strokeStyle = color;
  pen.lineWidth = widthPx;
}
