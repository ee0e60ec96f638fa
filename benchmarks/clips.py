"""Many different files with the same pictures, for benchmarks of the queue."""

import struct
from pathlib import Path

from shindocam.profile import Profile
from shindocam.simulation import Lens, Setup, earthquake, film


def shop_clip(folder: Path, height_px: int = 360) -> tuple[Path, Profile]:
    """Twenty seconds at 30 frames a second. A small picture shows the queue's own cost best."""
    floor = earthquake(seed=1, intensity=5.0, duration_s=20, onset_s=3)
    lens = Lens(width_px=height_px * 16 // 9, height_px=height_px)
    clip = film(folder / "clip.mp4", floor, Setup(lens=lens), seed=0)
    return clip.path, clip.profile


def numbered(content: bytes, number: int) -> bytes:
    """The same video under another hash: players skip an MP4 `free` box."""
    return content + struct.pack(">I4sQ", 16, b"free", number)
