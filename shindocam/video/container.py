"""Open a stranger's file without letting it open anything else, and read what can be read."""

import io
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, BinaryIO

import av
from av.container import InputContainer
from av.stream import Stream
from av.video import VideoStream

from shindocam.errors import InputError

# What recorders, cameras and phones write. Playlists and other lists of files are not among them.
FORMATS = (
    "mov,matroska,avi,asf,flv,mpegts,mpeg,ogg,mxf,dv,ivf,nut,yuv4mpegpipe,"
    "dhav,hxvs,ifv,lvf,mxg,h264,hevc,obu,m4v,mpegvideo,mjpeg,mpjpeg,jpeg_pipe"
)
# Above an 8K picture, and above the 32 megapixels of the largest multi-sensor cameras.
MAX_PIXELS = 36_000_000
# Smaller pictures hold nothing to track.
MIN_SIDE_PX = 16
# A demuxer that has failed this often in a row has met the end of what it can read.
MAX_FAILED_READS = 8
# Writers that know no time put the start of 1904 or 1970 in its place.
EARLIEST_RECORDING = datetime(1990, 1, 1, tzinfo=UTC)

# Besides FFmpeg's own errors, PyAV raises these when a stream appears or changes midway.
READ_ERRORS = (av.FFmpegError, IndexError, ValueError)


class _File(io.FileIO):
    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        """A damaged index points anywhere. FFmpeg copes with a refusal, but not with a raise."""
        try:
            return super().seek(offset, whence)
        except OSError:
            return -1


@contextmanager
def open_video(path: Path) -> Iterator[tuple[InputContainer, VideoStream]]:
    """The file and its largest video stream. No error names the path, which may be a server's."""
    with ExitStack() as stack:
        try:
            if not stat.S_ISREG(path.stat().st_mode):
                raise InputError(
                    "clip_not_a_file", "The clip is a folder or a pipe; give one file."
                )
            file = stack.enter_context(_File(path))
        except OSError as error:
            raise InputError(
                "clip_unreadable", f"The clip cannot be opened ({error.strerror}); check its name."
            ) from None
        container = stack.enter_context(_demuxer(file))
        yield container, _main_stream(container)


def packets(container: InputContainer, stream: Stream) -> Iterator["av.Packet[Any]"]:
    """Every packet that can be read. Damage is stepped over, and a broken tail is the end."""
    failures = 0
    while failures < MAX_FAILED_READS:
        try:
            for packet in container.demux(stream):
                if packet.size:
                    failures = 0
                    yield packet
        except READ_ERRORS:
            failures += 1
        else:
            return


def check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(
            "picture_too_large",
            f"The picture is {width} by {height} pixels, over the limit of "
            f"{MAX_PIXELS // 10**6} megapixels; export it at a lower resolution.",
        )
    if min(width, height) < MIN_SIDE_PX:
        raise InputError(
            "picture_too_small",
            f"The picture is only {width} by {height} pixels; export it at its full resolution.",
        )


def recorded_at(path: Path) -> datetime | None:
    """The time in the file's header. Some recorders write that of the export, so it is a hint."""
    with open_video(path) as (container, stream):
        stated = container.metadata.get("creation_time") or stream.metadata.get("creation_time")
    try:
        time = datetime.fromisoformat(stated or "")
        return time.astimezone(UTC) if time.tzinfo and time >= EARLIEST_RECORDING else None
    except (ValueError, OverflowError):
        return None


def not_video() -> InputError:
    return InputError(
        "not_video", "The file holds no video that can be read; export the clip again as MP4."
    )


def _demuxer(file: BinaryIO) -> InputContainer:
    head = file.read(8)
    if not head:
        raise InputError("clip_empty", "The file is empty; export the clip again.")
    file.seek(0)
    try:
        return av.open(
            file,
            "r",
            container_options={"protocol_whitelist": "none", "format_whitelist": FORMATS},
            options={"max_pixels": str(MAX_PIXELS), "threads": "1"},
            metadata_errors="replace",
        )
    except READ_ERRORS:
        if head[4:] == b"ftyp":
            raise InputError(
                "clip_unfinished",
                "The file was cut off before its index was written; export the clip again.",
            ) from None
        raise not_video() from None


def _main_stream(container: InputContainer) -> VideoStream:
    streams = [
        stream
        for stream in container.streams.video
        if stream.codec_context and not stream.disposition & av.stream.Disposition.attached_pic
    ]
    if not streams:
        raise not_video()
    stream = max(streams, key=lambda each: each.width * each.height)
    if stream.width and stream.height:
        check_size(stream.width, stream.height)
    # Clips are spread over processes, so threads would add CPU time and frames in memory.
    stream.codec_context.thread_count = 1
    stream.codec_context.options = {"max_pixels": str(MAX_PIXELS)}
    return stream
