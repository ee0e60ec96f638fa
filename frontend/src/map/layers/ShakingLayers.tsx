import { type Earthquake, epicentreOf } from "../../events/earthquake";
import type { MapVersion, Observations } from "../../events/maps";
import { t } from "../../i18n/language";
import { Boundaries } from "../canvas/Boundaries";
import { useMap } from "../canvas/MapCanvas";
import { Pin } from "../canvas/Pin";
import { ClassLabels } from "./ClassLabels";
import { useIcons } from "./icons";
import { MapEdge } from "./MapEdge";
import { CameraMarks, StationMarks } from "./ObservationMarks";
import { type LayerName, ShakingTiles } from "./ShakingTiles";

type Props = {
  event: Earthquake;
  map: MapVersion | undefined;
  layer: LayerName;
  observations: Partial<Observations> | undefined;
};

/** Everything about one earthquake. */
export function ShakingLayers({ event, map, layer, observations }: Props) {
  const epicentre = epicentreOf(event);
  useIcons(useMap());
  return (
    <>
      <ClassLabels event={event} map={layer === "intensity" ? map : undefined} />
      <ShakingTiles event={event} map={map} layer={layer} />
      <MapEdge map={map} />
      <Boundaries />
      <CameraMarks cameras={observations?.cameras} />

      <StationMarks stations={observations?.stations} />
      {epicentre && (
        <Pin at={epicentre}>
          <EpicentreMark />
        </Pin>
      )}
    </>
  );
}

export function EpicentreMark() {
  return (
    <svg class="epicentre" viewBox="-16 -16 32 32" role="img" aria-label={t("Epicentre", "震央")}>
      <path d="M-10-10L10 10M10-10L-10 10" />
      <path d="M-10-10L10 10M10-10L-10 10" />
    </svg>
  );
}
