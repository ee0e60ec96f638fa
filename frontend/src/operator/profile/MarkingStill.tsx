import { useState } from "preact/hooks";
import { t } from "../../i18n/language";
import type { Profile } from "../cameras";
import { Dots, Overlay, type Pixel, Still } from "../Still";
import { tools } from "./marks";

const ARROWS: Record<string, Pixel> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const STEP_PX = 10;

type Props = { clipId: string; profile: Profile; onChange: (profile: Profile) => void };

export function MarkingStill({ clipId, profile, onChange }: Props) {
  const [chosen, setChosen] = useState<number>();
  const [points, setPoints] = useState<Pixel[]>([]);
  const tool = chosen === undefined ? undefined : tools()[chosen];

  function choose(index: number | undefined) {
    setChosen(index);
    setPoints([]);
  }

  function mark(point: Pixel, image: HTMLImageElement) {
    if (!tool) return;
    const marked = [...points, point];
    if (marked.length < tool.prompts.length) return setPoints(marked);
    onChange(tool.apply(profile, marked, image));
    choose(undefined);
  }

  return (
    <>
      <div class="row">
        {tools().map(({ title, full }, index) => (
          <button
            key={title}
            type="button"
            aria-pressed={index === chosen}
            disabled={full(profile)}
            onClick={() => choose(index === chosen ? undefined : index)}
          >
            {title}
          </button>
        ))}
      </div>
      <p class="notice prompt" role="status">
        {tool?.prompts[points.length] ??
          t(
            "Choose what to mark, then click on the picture.",
            "印をつけるものを選んでから、画像をクリックしてください。",
          )}
      </p>
      <Still clipId={clipId}>
        {(image) => (
          <>
            <Overlay on={image}>
              <Marks profile={profile} />
              <Dots at={points} kind="mark" />
            </Overlay>
            <Surface image={image} onMark={(point) => mark(point, image)} />
          </>
        )}
      </Still>
    </>
  );
}

function Marks({ profile }: { profile: Profile }) {
  const corners = (profile.floor?.corners_px ?? []) as Pixel[];
  const pivots = (profile.pendulum ?? []).flatMap(({ pivot_px }) => (pivot_px ? [pivot_px] : []));
  return (
    <>
      {profile.camera?.masks_px?.map(([left = 0, top = 0, right = 0, bottom = 0]) => (
        <path
          key={`${left} ${top}`}
          class="mask"
          d={`M${left} ${top}H${right}V${bottom}H${left}z`}
        />
      ))}
      <polygon class="floor" points={corners.join(" ")} />
      <Dots at={[...corners, ...(pivots as Pixel[])]} kind="mark" />
    </>
  );
}

/** Takes clicks. For the keyboard, the arrows move a cross and Enter marks it. */
function Surface({ image, onMark }: { image: HTMLImageElement; onMark: (point: Pixel) => void }) {
  const { naturalWidth: width, naturalHeight: height } = image;
  const [[x, y], setCross] = useState<Pixel>([width >> 1, height >> 1]);
  const inside = (value: number, size: number) =>
    Math.min(Math.max(Math.floor(value), 0), size - 1);

  function onClick({ detail, clientX, clientY }: MouseEvent) {
    const box = image.getBoundingClientRect();
    const clicked: Pixel = [
      inside(((clientX - box.left) / box.width) * width, width),
      inside(((clientY - box.top) / box.height) * height, height),
    ];
    // A click made by the keyboard counts no presses.
    onMark(detail === 0 ? [x, y] : clicked);
  }

  function onKeyDown(press: KeyboardEvent) {
    const arrow = ARROWS[press.key];
    if (!arrow) return;
    press.preventDefault();
    const step = press.shiftKey ? 1 : STEP_PX;
    setCross(([oldX, oldY]) => [
      inside(oldX + arrow[0] * step, width),
      inside(oldY + arrow[1] * step, height),
    ]);
  }

  return (
    <button
      type="button"
      class="surface"
      aria-label={t(
        "Mark the picture. Arrows move the cross (finely with Shift), and Enter marks.",
        "画像に印をつけます。矢印キーで十字を動かし（Shiftで微調整）、Enterで決定します。",
      )}
      onClick={onClick}
      onKeyDown={onKeyDown}
    >
      <span
        class="cross"
        style={{ left: `${(x / width) * 100}%`, top: `${(y / height) * 100}%` }}
      />
    </button>
  );
}
