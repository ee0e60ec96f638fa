import type { Schemas } from "../api/client";
import { t } from "../i18n/language";
import { Plot } from "./Plot";
import { extent } from "./scale";

const HEADROOM = 1.1;

export function Waveform({ waveform }: { waveform: Schemas["WaveformOut"] }) {
  const { gal, sample_hz: sampleHz, start_s: startS } = waveform;
  const directions: Record<string, string> = {
    x: t("Left and right", "左右"),
    y: t("Back and forth", "前後"),
    z: t("Up and down", "上下"),
  };
  const [lowGal, highGal] = extent(Object.values(gal).flat());
  const reachGal = Math.max(-lowGal, highGal, 1) * HEADROOM;
  return (
    <>
      {Object.entries(gal).map(([axis, trace]) => (
        <figure key={axis}>
          <figcaption>{directions[axis]}</figcaption>
          <Plot
            label={`${t("Acceleration", "加速度")}: ${directions[axis]}`}
            x={{
              title: t("Seconds into the clip", "映像の経過時間（秒）"),
              range: [startS, startS + trace.length / sampleHz],
            }}
            y={{ title: "gal", range: [-reachGal, reachGal] }}
            heightPx={170}
          >
            {(x, y) => (
              <polyline
                class="trace"
                points={trace
                  .map((value, index) => `${x(startS + index / sampleHz)},${y(value)}`)
                  .join(" ")}
              />
            )}
          </Plot>
        </figure>
      ))}
    </>
  );
}
