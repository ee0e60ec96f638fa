"""Turn a stored picture into the one that a player shows, then cut out one camera's pane."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import cast

import cv2
import numpy as np
from av.filter import Graph
from av.video import VideoFrame, VideoStream

from shindocam.errors import InputError
from shindocam.profile import Box, Camera
from shindocam.video.container import MIN_SIDE_PX, check_size
from shindocam.video.frame import Frame, Image, Picture

# Formats whose first plane is 8-bit luma, which can be viewed with no copy.
PLANAR_LUMA = frozenset(
    {"gray", "nv12", "nv21"}
    | {f"yuv{j}{chroma}p" for j in ("", "j") for chroma in (411, 420, 422, 440, 444)}
)
# NTSC's, the shorter of the two. It serves only for a field's provisional stamp.
FIELD_S = 1 / 60
# Recorders' half-width modes reach 1:2 or 24:11. Anything far beyond is a damaged header.
MAX_PIXEL_ASPECT = 4
STILL_QUALITY = 85


@dataclass(frozen=True)
class Display:
    """How to show a clip's frames. Its first frame settles that for all of them."""

    size: tuple[int, int]
    """Width and height with square pixels, before any turn."""
    transposed: bool
    directions: tuple[int, int]
    """After transposing, −1 for an axis (x, y) that is reversed."""
    fields: tuple[int, ...]
    """The first row of each field, in order of exposure; empty for progressive video."""
    camera: Camera

    @classmethod
    def of(cls, first: VideoFrame, stream: VideoStream, camera: Camera) -> "Display":
        aspect = stream.sample_aspect_ratio or Fraction(1)
        if not 1 / MAX_PIXEL_ASPECT <= aspect <= MAX_PIXEL_ASPECT:
            aspect = Fraction(1)
        size = (round(first.width * aspect), first.height)
        check_size(*size)
        matrix = first.side_data.get("DISPLAYMATRIX")
        a, b, _, c, d = np.frombuffer(matrix, np.int32)[:5].tolist() if matrix else (1, 0, 0, 0, 1)
        transposed = abs(b) > abs(a)
        x, y = (c, b) if transposed else (a, d)
        fields = _field_order(first) if first.interlaced_frame else ()
        return cls(size, transposed, (-1 if x < 0 else 1, -1 if y < 0 else 1), fields, camera)

    @cached_property
    def pane(self) -> tuple[slice, slice]:
        """The rows and columns of the displayed picture that belong to this camera."""
        width, height = self.size[::-1] if self.transposed else self.size
        rows, columns = _slices(self.camera.crop_px or (0, 0, width, height), width, height)
        if min(rows.stop - rows.start, columns.stop - columns.start) < MIN_SIDE_PX:
            raise InputError(
                "crop_outside_picture",
                f"camera.crop_px leaves almost nothing of this {width} by {height} picture; "
                "give its left, top, right and bottom in pixels.",
            )
        return rows, columns

    def picture(self) -> Picture:
        rows, columns = self.pane
        usable = np.full((rows.stop, columns.stop), 255, np.uint8)
        for mask in self.camera.masks_px:
            usable[_slices(mask, columns.stop, rows.stop)] = 0
        usable = usable[rows, columns].copy()
        readout = (self.directions[0], 0) if self.transposed else (0, self.directions[1])
        return Picture(usable.shape[1], usable.shape[0], usable, readout)

    def frames(self, raw: VideoFrame, count: int, stamp_s: float) -> list[Frame]:
        """The `count`th stored frame, or each of its fields, which were exposed in turn."""
        luma = _luma(raw)
        parts = self.fields or (None,)
        return [
            Frame(
                index=count * len(parts) + order,
                stamp_s=stamp_s + order * FIELD_S,
                luma=self._shown(luma, field)[self.pane],
                keyframe=raw.key_frame and order == 0,
                to_bgr=partial(self._pane_bgr, raw, field),
            )
            for order, field in enumerate(parts)
        ]

    def still_jpeg(self, raw: VideoFrame) -> bytes:
        """The whole displayed picture, so that a profile's pixels can be read off it."""
        image = self._shown(_converted(raw, "bgr24"), None)
        return cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, STILL_QUALITY])[1].tobytes()

    def _pane_bgr(self, raw: VideoFrame, field: int | None) -> Image:
        return self._shown(_converted(raw, "bgr24"), field)[self.pane]

    def _shown(self, image: Image, field: int | None) -> Image:
        if field is not None:
            image = _one_field(image, field)
        if image.shape[1::-1] != self.size:
            image = cast(Image, cv2.resize(image, self.size, interpolation=cv2.INTER_LINEAR))
        if self.transposed:
            image = cast(Image, cv2.transpose(image))
        for direction, flip_code in zip(self.directions, (1, 0), strict=True):
            if direction < 0:
                image = cast(Image, cv2.flip(image, flip_code))
        return image


def _luma(raw: VideoFrame) -> Image:
    plane = raw.planes[0]
    if raw.format.name not in PLANAR_LUMA or plane.line_size < raw.width:
        return _converted(raw, "gray")
    rows = np.frombuffer(cast(bytes, plane), np.uint8).reshape(-1, plane.line_size)
    return rows[: raw.height, : raw.width]


def _converted(raw: VideoFrame, pixel_format: str) -> Image:
    return cast(Image, raw.to_ndarray(format=pixel_format, threads=1))


def _field_order(raw: VideoFrame) -> tuple[int, int]:
    """Headers often omit it, and PyAV hides the frame's own flag, which a filter can read."""
    graph = Graph()
    graph.link_nodes(
        graph.add_buffer(None, raw.width, raw.height, raw.format, time_base=Fraction(1)),
        graph.add("select", "eq(interlace_type,BOTTOMFIRST)"),
        graph.add("buffersink"),
    ).configure()
    graph.push(raw)
    try:
        graph.pull()
    except BlockingIOError:
        return 0, 1
    return 1, 0


def _one_field(image: Image, first_row: int) -> Image:
    """Fill the other field's rows from this one's, so that both show a point in one place."""
    whole = image.copy()
    own = image[first_row::2]
    if len(own) > 1:
        whole[first_row + 1 : -1 : 2] = cv2.addWeighted(own[:-1], 0.5, own[1:], 0.5, 0)
        whole[0], whole[-1] = own[0], own[-1]
    return whole


def _slices(box: Box, width: int, height: int) -> tuple[slice, slice]:
    left, top, right, bottom = np.clip(np.rint(box), 0, (width, height) * 2).astype(int).tolist()
    return slice(top, bottom), slice(left, right)
