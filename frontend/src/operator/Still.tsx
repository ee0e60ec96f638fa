import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { API } from "../api/client";
import { t } from "../i18n/language";
import { Empty } from "../ui/Loaded";

export type Pixel = [number, number];

type Props = { clipId: string; children: (image: HTMLImageElement) => ComponentChildren };

/** A clip's first frame, with whatever is laid over it once it has loaded. */
export function Still({ clipId, children }: Props) {
  const [image, setImage] = useState<HTMLImageElement | "failed">();
  if (image === "failed") {
    return <Empty>{t("The still cannot be shown.", "静止画を表示できません。")}</Empty>;
  }
  return (
    <div class="still">
      <img
        src={`${API}/clips/${clipId}/still`}
        alt={t("A frame of the clip", "映像の1コマ")}
        onLoad={(load) => setImage(load.currentTarget)}
        onError={() => setImage("failed")}
      />
      {image && children(image)}
    </div>
  );
}

/** Draws in the picture's own pixels, whose centres have whole coordinates. */
export function Overlay({ on, children }: { on: HTMLImageElement; children: ComponentChildren }) {
  return (
    <svg viewBox={`-0.5 -0.5 ${on.naturalWidth} ${on.naturalHeight}`} aria-hidden="true">
      {children}
    </svg>
  );
}

/** Dots of one size on the screen, however large the picture. */
export function Dots({ at, kind }: { at: Pixel[]; kind: "tracked" | "mark" }) {
  const path = at.map(([x, y]) => `M${x} ${y}h0`).join("");
  return (
    <g class={`dots ${kind}`}>
      <path d={path} />
      <path d={path} />
    </g>
  );
}
