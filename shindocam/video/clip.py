"""Decode a clip, or a stretch of it, a frame at a time."""

from array import array
from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

import numpy as np
from av.video import VideoFrame

from shindocam.measurement import Flag
from shindocam.motion import Floats
from shindocam.profile import Camera
from shindocam.video.container import READ_ERRORS, not_video, open_video, packets
from shindocam.video.contents import seconds_per_tick, stated_hz
from shindocam.video.display import Display
from shindocam.video.frame import Frame
from shindocam.video.repeats import ChangeMeter
from shindocam.video.search import Stretch
from shindocam.video.stamps import ASSUMED_HZ, MAX_PLAUSIBLE_HZ, MAX_REORDERING_S, repair
from shindocam.video.timeline import Timeline, settle

DAMAGED = Flag(
    code="file_damaged",
    message="Part of the file is damaged or cut off and was left out; export it again if you can.",
)
RESIZED = Flag(
    code="resolution_changed",
    message="The picture changes size during the clip; set the recorder to keep one resolution.",
)


class Clip:
    """One pass through a file: `picture`, then `frames()`, then `timeline()`.

    `on_packet` hears how many of the file's packets have been read, shown or not.
    """

    def __init__(
        self,
        path: Path,
        camera: Camera | None = None,
        stretch: Stretch | None = None,
        on_packet: Callable[[int], None] = lambda _: None,
    ) -> None:
        self._camera = camera or Camera()
        self._start_s = stretch.start_s if stretch else 0.0
        self._stamps_s = array("d")
        self._intact = array("b")
        self._meter = ChangeMeter()
        self._flags: set[Flag] = set()
        self._decoded = self._decode(Path(path), stretch, on_packet)
        first = next(self._decoded, None)
        if first is None:
            raise not_video()
        self._first = first
        try:
            self._display = Display.of(first, self._stream, self._camera)
            self.picture = self._display.picture()
        except BaseException:
            self._decoded.close()
            raise

    def __enter__(self) -> "Clip":
        return self

    def __exit__(self, *_: object) -> None:
        self._decoded.close()

    @property
    def corner_px(self) -> tuple[int, int]:
        """Where the frames' first pixel lies in the whole displayed picture."""
        rows, columns = self._display.pane
        return columns.start, rows.start

    def still_jpeg(self) -> bytes:
        return self._display.still_jpeg(self._first)

    def frames(self) -> Iterator[Frame]:
        step_s = 1 / (self._stated_hz or ASSUMED_HZ)
        stamp_s = self._start_s
        for count, raw in enumerate(chain([self._first], self._decoded)):
            if count:
                stated_s = self._stamps_s[-1] - self._stamps_s[-2]
                believed = 1 / MAX_PLAUSIBLE_HZ < stated_s < MAX_REORDERING_S
                stamp_s += stated_s if believed and not self._camera.fps else step_s
            if (raw.width, raw.height) != (self._first.width, self._first.height):
                self._flags.add(RESIZED)
            frames = self._display.frames(raw, count, stamp_s)
            self._meter.watch(frames[0].luma, raw.key_frame)
            yield from frames

    def timeline(self) -> Timeline:
        clock = repair(self._trusted_stamps_s(), self._stated_hz)
        intact = np.array(self._intact, dtype=bool)
        clock = replace(clock, times_s=clock.times_s[intact])
        timeline = settle(clock, self._meter, self._camera.fps, self._start_s)
        flags = (*timeline.flags, *(flag for flag in (DAMAGED, RESIZED) if flag in self._flags))
        timeline = replace(timeline, flags=flags)
        return timeline.in_fields() if self._display.fields else timeline

    def _trusted_stamps_s(self) -> Floats:
        stamps_s = np.array(self._stamps_s)
        if self._format == "dhav":
            # FFmpeg dates Dahua's first frame at the start of its second, wherever in it it fell.
            opening = np.floor(stamps_s) == np.floor(stamps_s[0])
            stamps_s[opening & ~opening.all()] = np.nan
        return stamps_s

    def _decode(
        self, path: Path, stretch: Stretch | None, on_packet: Callable[[int], None]
    ) -> Generator[VideoFrame, None, None]:
        """The intact frames of the stretch. A damaged one leaves its stamp, and so a gap."""
        key, first, stop = (stretch.key, stretch.first, stretch.stop) if stretch else (0, 0, None)
        with open_video(path) as (container, stream):
            self._stream, self._format = stream, container.format.name
            self._stated_hz = self._camera.fps or stated_hz(container, stream)
            tick_s = seconds_per_tick(container, stream)
            # None at the end asks the decoder for the frames that it has held back.
            for number, packet in enumerate(
                chain(islice(packets(container, stream), stop), [None])
            ):
                on_packet(number)
                if number < key:
                    continue
                try:
                    decoded = stream.codec_context.decode(packet)
                except READ_ERRORS:
                    # Until the first keyframe, a stream joined midway fails as a matter of course.
                    if self._intact:
                        self._flags.add(DAMAGED)
                    continue
                for raw in decoded if number >= first else ():
                    self._stamps_s.append(np.nan if raw.pts is None else raw.pts * tick_s)
                    self._intact.append(not raw.is_corrupt)
                    if raw.is_corrupt:
                        self._flags.add(DAMAGED)
                    else:
                        yield raw
