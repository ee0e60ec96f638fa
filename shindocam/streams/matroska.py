"""Packets into a Matroska file, which keeps gaps in both pictures and sound where they were."""

import heapq
import io
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, cast

import av
from av.container import OutputContainer

from shindocam.streams.decoding import DECODER_OPTIONS, undecodable
from shindocam.streams.packets import Encoding, Kind, Sound
from shindocam.streams.segments import StoredPacket

_TICK_S = Fraction(1, 1000)
_RAW_FORMATS = {"h264": "h264", "hevc": "hevc", "mjpeg": "mjpeg", "mpeg4": "m4v"}
# Neither MP4 nor Matroska has a place for G.711. It expands to plain samples without loss.
_G711 = ("pcm_mulaw", "pcm_alaw")


class Timed(NamedTuple):
    time_s: float
    packet: StoredPacket


Part = tuple[Encoding, list[Timed], list[Timed]]
"""One connection's frames and sound."""


def write_matroska(path: Path, parts: Sequence[Part], start_s: float) -> None:
    encoding, frames, _ = parts[0]
    sound = next((encoding.sound for encoding, _, heard in parts if heard), None)
    try:
        with av.open(path, "w", format="matroska") as output:
            output.metadata["creation_time"] = datetime.fromtimestamp(start_s, UTC).isoformat()
            video = _add_video(output, encoding, frames)
            tracks = [_video_packets(parts, video, start_s)]
            if sound:
                heard = [item for part in parts if part[0].sound == sound for item in part[2]]
                tracks.append(_sound_packets(_add_sound(output, sound), sound, heard, start_s))
            for _, packet in heapq.merge(*tracks, key=lambda item: item[0]):
                output.mux(packet)
    except (av.FFmpegError, IndexError) as error:
        if isinstance(error, OSError):
            raise
        raise undecodable() from None


def _add_video(output: OutputContainer, encoding: Encoding, frames: list[Timed]) -> av.VideoStream:
    """The size and the parameter sets are taken from the first keyframe."""
    sample = io.BytesIO(encoding.parameter_sets + frames[0].packet.read())
    with av.open(sample, "r", _RAW_FORMATS[encoding.codec], DECODER_OPTIONS) as probed:
        return output.add_stream_from_template(probed.streams.video[0], opaque=True)


def _add_sound(output: OutputContainer, sound: Sound) -> av.stream.Stream:
    codec = "pcm_s16le" if sound.codec in _G711 else sound.codec
    return output.add_stream(codec, sound.sample_hz, layout=f"{sound.channels}c")


def _video_packets(
    parts: Sequence[Part], stream: av.stream.Stream, start_s: float
) -> Iterator[tuple[int, "av.Packet[av.stream.Stream]"]]:
    ticks = [round((time_s - start_s) / _TICK_S) for _, frames, _ in parts for time_s, _ in frames]
    # Matroska stores no decoding times, but the muxer wants some that rise and precede the showing.
    order = sorted(ticks)
    delay = max(decoded - shown for decoded, shown in zip(order, ticks, strict=True))
    times = zip(ticks, order, strict=True)
    for encoding, frames, _ in parts:
        for index, (_, stored) in enumerate(frames):
            # Some cameras give their parameter sets only on connecting, and they can change.
            data = (b"" if index else encoding.parameter_sets) + stored.read()
            shown, decoded = next(times)
            packet = _packet(data, stream, shown, decoded - delay)
            packet.is_keyframe = stored.kind is Kind.KEYFRAME
            yield decoded, packet


def _sound_packets(
    stream: av.stream.Stream, sound: Sound, heard: list[Timed], start_s: float
) -> Iterator[tuple[int, "av.Packet[av.stream.Stream]"]]:
    decoder = cast(av.AudioCodecContext, av.CodecContext.create(sound.codec, "r"))
    decoder.sample_rate, decoder.layout = sound.sample_hz, f"{sound.channels}c"
    for time_s, stored in sorted(heard, key=lambda item: item.time_s):
        tick = round((time_s - start_s) / _TICK_S)
        data = stored.read()
        if sound.codec in _G711:
            data = b"".join(f.to_ndarray().tobytes() for f in decoder.decode(av.Packet(data)))
        packet = _packet(data, stream, tick, tick)
        packet.is_keyframe = True
        yield tick, packet


def _packet(
    data: bytes, stream: av.stream.Stream, shown: int, decoded: int
) -> "av.Packet[av.stream.Stream]":
    packet = av.Packet(data)
    packet.stream, packet.time_base, packet.pts, packet.dts = stream, _TICK_S, shown, decoded
    return packet
