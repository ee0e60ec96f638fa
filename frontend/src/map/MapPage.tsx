/** The home page: the latest earthquake's map, or that of the one the address names. */

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { amend, parameter } from "../address";
import { NoEvents } from "../events/EventPage";
import { type Earthquake, nameOf } from "../events/earthquake";
import { type Municipality, useObservations, useVersions } from "../events/maps";
import { useChosenEvent } from "../events/useChosenEvent";
import { parsePosition, positionText } from "../geography";
import { t } from "../i18n/language";
import { Loaded } from "../ui/Loaded";
import { Failure } from "../ui/Notice";
import { useTitle } from "../ui/Page";
import { Boundaries } from "./canvas/Boundaries";
import { MapCanvas, useMap } from "./canvas/MapCanvas";
import { Pin } from "./canvas/Pin";
import { usePick } from "./canvas/usePick";
import { type Box, focusOf } from "./framing";
import { chosenLayer, LayerSwitch } from "./LayerSwitch";
import { Legend } from "./Legend";
import { OBSERVATION_LAYERS } from "./layers/ObservationMarks";
import { ShakingLayers } from "./layers/ShakingLayers";
import { PointCard } from "./PointCard";
import { Lists } from "./panel/Lists";
import { Summary } from "./panel/Summary";
import { Viewpoint } from "./Viewpoint";

// Half a fingertip.
const PICK_REACH_PX = 6;

export function MapPage() {
  const { chosen, events } = useChosenEvent();
  useTitle(chosen.data ? nameOf(chosen.data) : t("Map", "震度マップ"));
  // A wall display must not show a new earthquake through the view that was left on the last.
  const shownId = useRef<string>(undefined);
  useEffect(() => {
    if (shownId.current && !parameter("event")) amend({ centre: null, zoom: null, at: null });
    shownId.current = chosen.data?.id;
  }, [chosen.data?.id]);
  return (
    <Loaded query={chosen}>
      {(event) =>
        event ? <EventMap key={event.id} event={event} events={events} /> : <QuietMap />
      }
    </Loaded>
  );
}

function QuietMap() {
  return (
    <div class="map-page">
      <div class="summary stack">
        <h1>{t("Intensity map", "震度マップ")}</h1>
        <p class="muted">
          {t(
            "After an earthquake, shops' security cameras and seismometers show here how hard each neighbourhood shook.",
            "地震が起きると、店舗の防犯カメラと地震計の記録から推計した、地域ごとの揺れの強さをここに表示します。",
          )}
        </p>
      </div>
      <div class="stage">
        <MapCanvas>
          <Boundaries />
        </MapCanvas>
      </div>
      <div class="lists">
        <NoEvents />
      </div>
    </div>
  );
}

function EventMap({ event, events }: { event: Earthquake; events: Earthquake[] }) {
  const { versions, map } = useVersions(event);
  const observations = useObservations(event, map);
  const seen = observations.data;
  const [visited, setVisited] = useState<Box>();
  const focus = useMemo(() => seen && focusOf(event, seen), [seen, event.lat, event.lon]);
  const at = parsePosition(parameter("at"));
  const layer = chosenLayer();

  function visit(area: Municipality) {
    setVisited([area.west, area.south, area.east, area.north]);
    amend({ event: event.id, at: positionText(area), centre: null, zoom: null });
    document.querySelector(".stage")?.scrollIntoView({ block: "nearest" });
  }

  return (
    <div class="map-page">
      <Summary event={event} latest={events[0]} versions={versions} map={map} />
      <div class="stage">
        <MapCanvas>
          <ShakingLayers event={event} map={map} layer={layer} observations={seen} />
          <Viewpoint box={visited ?? focus} />
          <Picking />
          {at && (
            <Pin at={at}>
              <span class="target" />
            </Pin>
          )}
        </MapCanvas>
        <LayerSwitch />
        {at && <PointCard event={event} map={map} at={at} observations={seen} />}
        <Legend layer={layer} />
      </div>
      <div class="lists">
        {!versions.problem && !seen && <Failure problem={observations.problem} />}
        <Lists event={event} events={events} versions={versions} map={map} onVisit={visit} />
      </div>
    </div>
  );
}

/** A pick beside a camera or a station means that one. */
function Picking() {
  const map = useMap();
  usePick((position) => {
    const { x, y } = map.project(position);
    const [hit] = map.queryRenderedFeatures(
      [
        [x - PICK_REACH_PX, y - PICK_REACH_PX],
        [x + PICK_REACH_PX, y + PICK_REACH_PX],
      ],
      { layers: OBSERVATION_LAYERS },
    );
    amend({ at: hit?.properties.at ?? positionText(position) });
  });
  return null;
}
