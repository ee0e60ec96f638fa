import type { MapLibreMap, MapOptions } from "maplibre-gl";
import { type ComponentChildren, createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { useConfig } from "../../account/session";
import { t } from "../../i18n/language";
import { Waiting } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { baseStyle } from "./baseStyle";

const MapContext = createContext({} as MapLibreMap);

/** The map, for a child of MapCanvas. */
export const useMap = () => useContext(MapContext);

type Props = {
  /** Read once, when the map is made. */
  options?: Partial<MapOptions>;
  children: ComponentChildren;
};

/** The base map. Its children add what they show to it, once it is ready. */
export function MapCanvas({ options, children }: Props) {
  const config = useConfig();
  const container = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<MapLibreMap | "failed">();
  const [drawn, setDrawn] = useState(false);

  useEffect(() => {
    let made: MapLibreMap | undefined;
    import("./createMap")
      .then(({ createMap }) => {
        if (!container.current) return;
        made = createMap({ container: container.current, style: baseStyle(config), ...options });
        // Not "load", which would wait for base tiles that may never come.
        made.once("style.load", () => setMap(made));
        made.on("idle", () => setDrawn(true));
        made.on("dataloading", () => setDrawn(false));
      })
      .catch(() => setMap("failed"));
    return () => made?.remove();
  }, []);

  return (
    <div class="map" data-drawn={drawn}>
      <div ref={container} class="map-canvas" />
      {map === undefined && <Waiting />}
      {map === "failed" && (
        <Notice tone="warning">
          {t(
            "This browser could not draw the map. The rest of the page still works.",
            "このブラウザでは地図を表示できませんでした。地図以外の機能はそのまま使えます。",
          )}
        </Notice>
      )}
      {typeof map === "object" && <MapContext.Provider value={map}>{children}</MapContext.Provider>}
      <p class="credit">
        {config.base_map_url && `${config.base_map_credit} | `}
        {t("Coast", "海岸線")} © <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a>
      </p>
    </div>
  );
}
