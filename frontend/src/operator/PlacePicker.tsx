import { useEffect, useState } from "preact/hooks";
import { type Position, parsePosition, positionText } from "../geography";
import { t } from "../i18n/language";
import { Boundaries } from "../map/canvas/Boundaries";
import { MapCanvas, useMap } from "../map/canvas/MapCanvas";
import { Pin } from "../map/canvas/Pin";
import { usePick } from "../map/canvas/usePick";
import { Field } from "../ui/Field";
import { Notice } from "../ui/Notice";

// From here in, a fingertip covers less than the 250 m cell that a shop is mapped in.
const EXACT_ZOOM = 13;
const ZOOM_PER_TAP = 3.5;
const LOCATING_MS = 15_000;

/** A form field named `position`, filled from the device, from the map or by hand. */
export function PlacePicker({ initial }: { initial?: Position }) {
  const [text, setText] = useState(initial ? positionText(initial) : "");
  const [state, setState] = useState<"locating" | "unlocated" | "too-far">();
  const position = parsePosition(text);

  function choose(chosen: Position | undefined, otherwise?: typeof state) {
    setText(chosen ? positionText(chosen) : "");
    setState(chosen ? undefined : otherwise);
  }

  function locate() {
    setState("locating");
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => choose({ lat: coords.latitude, lon: coords.longitude }),
      () => setState("unlocated"),
      { enableHighAccuracy: true, timeout: LOCATING_MS },
    );
  }

  return (
    <>
      <button type="button" aria-busy={state === "locating"} onClick={locate}>
        {t("I am at the shop: use my location", "いまお店にいる（現在地を使う）")}
      </button>
      {state === "unlocated" && (
        <Notice tone="warning">
          {t(
            "Your location is not available. Tap the shop on the map instead.",
            "現在地を取得できませんでした。地図でお店の場所をタップしてください。",
          )}
        </Notice>
      )}
      <p class="muted" role="status">
        {state === "too-far"
          ? t(
              "Closer now. Tap the shop again.",
              "拡大しました。もう一度お店の場所をタップしてください。",
            )
          : t("Or tap the shop on the map.", "または、地図でお店の場所をタップしてください。")}
      </p>
      <div class="place-map">
        <MapCanvas>
          <Boundaries />
          <Choice position={position} onChoose={(chosen) => choose(chosen, "too-far")} />
        </MapCanvas>
      </div>
      <Field
        label={t("Latitude, longitude", "緯度, 経度")}
        hint={t(
          "Filled in for you. You can also paste it from a map app.",
          "自動で入ります。地図アプリからの貼り付けもできます。",
        )}
        name="position"
        value={text}
        onInput={(typed) => setText(typed.currentTarget.value)}
      />
    </>
  );
}

type ChoiceProps = { position?: Position; onChoose: (position: Position | undefined) => void };

function Choice({ position, onChoose }: ChoiceProps) {
  const map = useMap();
  usePick((picked) => {
    const exact = map.getZoom() >= EXACT_ZOOM;
    onChoose(exact ? picked : undefined);
    if (!exact) map.easeTo({ center: picked, zoom: map.getZoom() + ZOOM_PER_TAP });
  });
  useEffect(() => {
    if (position) map.jumpTo({ center: position, zoom: Math.max(map.getZoom(), EXACT_ZOOM + 1) });
  }, [position?.lat, position?.lon]);
  if (!position) return null;
  return (
    <Pin at={position}>
      <span class="target" />
    </Pin>
  );
}
