"""Small files with the oddities of recorders' exports, whose true pictures and times are known."""

import struct
from fractions import Fraction

import av
import cv2
import numpy as np

from shindocam.video.clip import Clip

WIDTH, HEIGHT = 96, 64


def scene(shift_px=0.0, size=(WIDTH, HEIGHT)):
    """A grey texture, moved to the right."""
    noise = np.random.default_rng(0).integers(30, 226, (size[1] // 4, size[0] // 4), np.uint8)
    texture = cv2.resize(noise, size, interpolation=cv2.INTER_CUBIC)
    move = np.array([[1, 0, shift_px], [0, 1, 0]], float)
    return cv2.warpAffine(texture, move, size, borderMode=cv2.BORDER_WRAP)


def panning(frames):
    return [scene(1.5 * index) for index in range(frames)]


def write(path, pictures, fps=20, codec="libx264", stamps_ms=None, prepare=None, **container):
    """`prepare(stream)` may change the stream before the first frame is encoded."""
    with av.open(str(path), "w", **container) as output:
        quiet = {"x265-params": "log-level=none:pools=none"} if codec == "libx265" else {}
        stream = output.add_stream(codec, Fraction(fps), {"preset": "veryfast", **quiet})
        stream.height, stream.width = pictures[0].shape[:2]
        stream.pix_fmt = "yuvj420p" if codec == "mjpeg" else "yuv420p"
        stream.thread_count = 1
        if stamps_ms is not None:
            stream.codec_context.time_base = Fraction(1, 1000)
        if prepare:
            prepare(stream)
        for index, picture in enumerate(pictures):
            frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(picture), "gray")
            frame = frame.reformat(format=stream.pix_fmt, src_color_range=1, dst_color_range=1)
            frame.pts = index if stamps_ms is None else int(stamps_ms[index])
            output.mux(stream.encode(frame))
        output.mux(stream.encode())
    return path


def write_dahua(path, pictures, fps, first_ms):
    """Dahua's DHAV: H.264 in chunks, each dated to the second beside a millisecond counter."""
    bare = write(
        path.with_suffix(".h264"),
        pictures,
        fps,
        prepare=lambda stream: stream.options.update(bf="0"),
    )
    extension = bytes([0x80, 0, WIDTH // 8, HEIGHT // 8, 0x81, 0, 0x08, round(fps)])
    with av.open(str(bare)) as source, path.open("wb") as output:
        for number, packet in enumerate(each for each in source.demux() if each.size):
            time_ms = first_ms + round(1000 * number / fps)
            date = 24 << 26 | 1 << 22 | 1 << 17 | 16 << 12 | 10 << 6 | time_ms // 1000
            length = 24 + len(extension) + packet.size + 8
            kind = 0xFD if packet.is_keyframe else 0xFC
            fields = (kind, number, length, date, time_ms, len(extension))
            output.write(b"DHAV" + struct.pack("<B3xIIIHBx", *fields) + extension)
            output.write(bytes(packet) + b"dhav" + struct.pack("<I", length))
    return path


def play(path, camera=None):
    """All of a small clip's frames, and its timeline."""
    with Clip(path, camera) as clip:
        return list(clip.frames()), clip.timeline()


def codes(flagged):
    return [flag.code for flag in flagged.flags]
