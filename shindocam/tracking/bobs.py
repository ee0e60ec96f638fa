"""Finding a pendulum's round bob by its colour, and following it."""

import math
from dataclasses import replace

import cv2
import numpy as np

from shindocam.motion import Floats
from shindocam.profile import Pixel
from shindocam.tracking.discs import Disc, fit_disc
from shindocam.video.frame import Frame, Image

# Anything smaller looks round, the dots of a caption included.
LEAST_RADIUS_PX = 2.7
# These are tried in octaves, up to a tenth of the picture's height.
SEARCH_RADII_PX = (3.0, 4.2)
# How much darker or brighter than its stated colour a bob may be lit.
LIGHTING = (0.3, 1.3)
# Grey levels by which white balance and shading move a colour.
COLOUR_TOLERANCE = 35.0
# Shops hold other round red things. So many are followed, and their motion decides.
MOST_CANDIDATES = 3
MOST_SPOTS = 150
# Roundness times likeness of colour. Clutter in photographs of rooms mostly scores less.
LEAST_SCORE = 0.15
RIVAL_SHARE = 0.6
# Of the angle from the vertical within which a bob stays below its pivot: 68°.
WIDEST_TANGENT = 2.5
# A bob that is hidden or unlit in the first frame is looked for again this often.
SEARCH_EVERY_FRAMES = 15
# A bob swinging by 45° covers up to this many of its radii between frames at 15 a second.
STRIDE_RADII = 7
# Of the roundness when first seen: blur and a background of the bob's colour take the rest.
LEAST_ROUNDNESS_SHARE = 0.3
SURE_ROUNDNESS_SHARE = 0.6


class BobTracker:
    """Follows whatever looks like one bob. `pivot_px` confines the search to what hangs below."""

    def __init__(self, color: str, pivot_px: Pixel | None, usable: Image) -> None:
        self._bgr = np.array(list(bytes.fromhex(color[1:]))[::-1], dtype=np.float64)
        self._allowed = np.minimum(usable, 1)
        if pivot_px:
            y, x = np.indices(usable.shape)
            self._allowed &= np.abs(x - pivot_px[0]) < WIDEST_TANGENT * (y - pivot_px[1])
        self._followers: list[_Follower] = []
        self._frames = 0

    def watch(self, frame: Frame) -> None:
        if not self._followers and self._frames % SEARCH_EVERY_FRAMES == 0:
            found = _find_bobs(frame.bgr, self._bgr, self._allowed)
            self._followers = [
                _Follower(frame.bgr, disc, self._allowed, self._frames) for disc in found
            ]
        for follower in self._followers:
            follower.watch(frame.bgr)
        self._frames += 1

    def candidates(self) -> list[Floats]:
        """Likeliest first: x, y and radius in each watched frame, NaN where it was not seen."""
        tracks = [np.array(follower.rows) for follower in self._followers]
        return [track for track in tracks if np.isfinite(track).any()]


def _likeness(pixels: Floats, colour: Floats) -> Floats:
    along = pixels @ colour / max(float(colour @ colour), 1.0)
    lighting = along.clip(*LIGHTING)
    distance2 = (pixels**2).sum(axis=-1) + (colour @ colour) * lighting * (lighting - 2 * along)
    return np.asarray(
        np.exp(-distance2 / (2 * COLOUR_TOLERANCE**2 * lighting) - (1 - lighting) ** 2)
    )


def _core(bgr: Image, disc: Disc) -> Image:
    """The largest square within the disc."""
    side = 2 * int(0.65 * disc.radius_px) + 1
    return np.asarray(cv2.getRectSubPix(bgr, (side, side), (disc.x_px, disc.y_px)), np.uint8)


def _find_bobs(bgr: Image, colour: Floats, allowed: Image) -> list[Disc]:
    """Spots of the colour at every scale (differences of Gaussians), ranked by their outlines."""
    likeness = (_likeness(bgr.astype(np.float64), colour) * allowed).astype(np.float32)
    spots: list[tuple[float, Disc]] = []
    scale = 1
    while scale * SEARCH_RADII_PX[0] < bgr.shape[0] / 10:
        for radius in SEARCH_RADII_PX:
            near, far = (cv2.GaussianBlur(likeness, (0, 0), radius * k) for k in (0.55, 0.9))
            spot = near - far
            peaks = (spot == cv2.dilate(spot, np.ones((5, 5), np.uint8))) & (spot > 0.03)
            spots += [
                (float(spot[y, x]), Disc(float(x * scale), float(y * scale), radius * scale))
                for y, x in np.argwhere(peaks)
            ]
        likeness, scale = np.asarray(cv2.pyrDown(likeness), np.float32), 2 * scale
    scored = []
    for _, guess in sorted(spots, key=lambda spot: -spot[0])[:MOST_SPOTS]:
        rough = fit_disc(bgr, guess)
        if (disc := rough and fit_disc(bgr, rough)) and disc.radius_px > LEAST_RADIUS_PX:
            match = float(_likeness(_core(bgr, disc).astype(np.float64), colour).mean())
            scored.append((disc.roundness * match, disc))
    bobs: list[Disc] = []
    least = max(LEAST_SCORE, RIVAL_SHARE * max((score for score, _ in scored), default=0))
    for score, disc in sorted(scored, key=lambda pair: -pair[0]):
        if score > least and all(_apart_px(disc, bob) > bob.radius_px for bob in bobs):
            bobs.append(disc)
    return bobs[:MOST_CANDIDATES]


def _apart_px(one: Disc, other: Disc) -> float:
    return math.hypot(one.x_px - other.x_px, one.y_px - other.y_px)


class _Follower:
    def __init__(self, bgr: Image, disc: Disc, allowed: Image, missed_frames: int) -> None:
        self._allowed = allowed
        self.rows = [(math.nan, math.nan, math.nan)] * missed_frames
        self._first = self._last = disc
        self._core = _core(bgr, disc).astype(np.float32)
        self._lost = False

    def watch(self, bgr: Image) -> None:
        disc = self._search(bgr)
        self._lost = disc is None
        self.rows.append((disc.x_px, disc.y_px, disc.radius_px) if disc else (math.nan,) * 3)
        if disc:
            self._last = replace(disc, radius_px=0.7 * self._last.radius_px + 0.3 * disc.radius_px)
            size = self._core.shape[:2]
            # The look follows the light, too slowly to take on that of a passing hand.
            self._core += 0.05 * (cv2.getRectSubPix(bgr, size, (disc.x_px, disc.y_px)) - self._core)

    def _could_be(self, disc: Disc) -> bool:
        """Swinging towards the lens changes a bob's size by no more than this."""
        sized = 0.7 < disc.radius_px / self._first.radius_px < 1.4
        return sized and bool(self._allowed[round(disc.y_px), round(disc.x_px)])

    def _search(self, bgr: Image) -> Disc | None:
        """The best outline among the places nearby that look like the bob."""
        around = self._first if self._lost else self._last
        half = round((2 if self._lost else 1) * STRIDE_RADII * self._first.radius_px)
        left, top = max(round(around.x_px) - half, 0), max(round(around.y_px) - half, 0)
        window = bgr[top : round(around.y_px) + half, left : round(around.x_px) + half]
        misfit = cv2.matchTemplate(window.astype(np.float32), self._core, cv2.TM_SQDIFF)
        margin = len(self._core) // 2
        found = []
        for _ in range(3):
            least, _, (x, y), _ = cv2.minMaxLoc(misfit)
            if least / self._core[..., 0].size > (3 * COLOUR_TOLERANCE) ** 2:
                break
            disc = fit_disc(bgr, Disc(left + x + margin, top + y + margin, self._last.radius_px))
            if disc and self._could_be(disc):
                found.append(disc)
                if disc.roundness > SURE_ROUNDNESS_SHARE * self._first.roundness:
                    break
            cv2.circle(misfit, (x, y), margin, (math.inf,), -1)
        best = max(found, key=lambda disc: disc.roundness, default=None)
        least = SURE_ROUNDNESS_SHARE if self._lost else LEAST_ROUNDNESS_SHARE
        clear = best and best.roundness > least * self._first.roundness
        return best if clear else None
