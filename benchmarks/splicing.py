"""Long files from short ones, with no encoding."""

from collections.abc import Sequence
from pathlib import Path

import av


def splice(parts: Sequence[Path], path: Path) -> Path:
    """Join MP4 files that were encoded with the same settings."""
    with av.open(str(path), "w") as output, av.open(str(parts[0])) as first:
        stream = output.add_stream_from_template(first.streams.video[0])
        start = 0
        for part in parts:
            with av.open(str(part)) as source:
                video = source.streams.video[0]
                for packet in source.demux(video):
                    if packet.pts is not None and packet.dts is not None:
                        packet.pts, packet.dts = packet.pts + start, packet.dts + start
                        packet.stream = stream
                        output.mux(packet)
                start += video.duration or 0
    return path
