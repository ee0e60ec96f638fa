/** How clicks on a still become a profile's pendulums, floor and masks. */

import { t } from "../../i18n/language";
import type { Profile } from "../cameras";
import type { Pixel } from "../Still";

export type Tool = {
  title: string;
  /** What to click next: one prompt for each point. */
  prompts: string[];
  full: (profile: Profile) => boolean;
  apply: (profile: Profile, points: Pixel[], image: HTMLImageElement) => Profile;
};

const MOST_PENDULUMS = 3;
const MOST_MASKS = 64;
// JPEG smears colour over about this many pixels, so one alone is no guide.
const SWATCH_PX = 3;

export const tools = (): Tool[] => [
  {
    title: t("Hanging weight", "つり下げたおもり"),
    prompts: [
      t("Click the middle of the weight.", "おもりの中心をクリックしてください。"),
      t("Click where its string is fixed.", "糸の付け根をクリックしてください。"),
    ],
    full: (profile) => (profile.pendulum?.length ?? 0) >= MOST_PENDULUMS,
    apply(profile, points, image) {
      const [weight, pivot] = points as [Pixel, Pixel];
      const added = { color: colorAt(image, weight), pivot_px: pivot };
      return { ...profile, pendulum: [...(profile.pendulum ?? []), added] };
    },
  },
  {
    title: t("Floor rectangle", "床の長方形"),
    prompts: [
      t(
        "Find a rectangle on the floor, such as a mat. Click its far left corner.",
        "マットなど、床の上の長方形を探し、左奥の角をクリックしてください。",
      ),
      t("Click the far right corner.", "右奥の角をクリックしてください。"),
      t("Click the near right corner.", "右手前の角をクリックしてください。"),
      t("Click the near left corner.", "左手前の角をクリックしてください。"),
    ],
    full: () => false,
    apply: (profile, points) => ({
      ...profile,
      floor: { ...profile.floor, corners_px: clockwise(points as Corners) },
    }),
  },
  {
    title: t("Area to ignore", "除外する範囲"),
    prompts: [
      t(
        "Click one corner of a clock, a screen or anything else that moves by itself.",
        "時刻表示やテレビなど、ひとりでに動くものの角をクリックしてください。",
      ),
      t("Click the opposite corner.", "対角の角をクリックしてください。"),
    ],
    full: (profile) => (profile.camera?.masks_px?.length ?? 0) >= MOST_MASKS,
    apply(profile, points) {
      const masks = [...(profile.camera?.masks_px ?? []), boxAround(points as [Pixel, Pixel])];
      return { ...profile, camera: { ...profile.camera, masks_px: masks } };
    },
  },
];

type Corners = [Pixel, Pixel, Pixel, Pixel];

/** Far left, far right, near right, near left, in whatever order they were clicked. */
function clockwise(corners: Corners): Corners {
  const mean = (axis: 0 | 1) => corners.reduce((sum, corner) => sum + corner[axis], 0) / 4;
  const bearing = ([x, y]: Pixel) => Math.atan2(y - mean(1), x - mean(0));
  return corners.toSorted((one, other) => bearing(one) - bearing(other)) as Corners;
}

function boxAround([[x0, y0], [x1, y1]]: [Pixel, Pixel]): [number, number, number, number] {
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1) + 1, Math.max(y0, y1) + 1];
}

function colorAt(image: HTMLImageElement, [x, y]: Pixel): string {
  const context = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  const half = (SWATCH_PX - 1) / 2;
  context.drawImage(image, x - half, y - half, SWATCH_PX, SWATCH_PX, 0, 0, 1, 1);
  const channels = Array.from(context.getImageData(0, 0, 1, 1).data.slice(0, 3));
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}
