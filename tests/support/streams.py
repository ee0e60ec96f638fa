"""Small clips for cameras to play, and their packets as a connection would deliver them."""

import tempfile
from functools import cache
from itertools import accumulate
from pathlib import Path

import av
from av.bitstream import BitStreamFilterContext

from shindocam import simulation
from shindocam.streams.packets import Encoding, Kind, Packet

FPS = 20
SHAKE_S = 11
ONSET_S = 3
LEAD_S = 12
LONG_S = 150


@cache
def _folder():
    return tempfile.TemporaryDirectory()


@cache
def quake_clip(codec="libx264", tones=False):
    """Calm, then an earthquake that has died down by the end. With `tones`, on G.711 too."""
    setup = simulation.Setup(
        sensor=simulation.Sensor(fps=FPS),
        encoding=simulation.Encoding(codec, keyframe_s=1, audio_codec="pcm_mulaw", audio_hz=8000),
        tones=(simulation.Tone("x", 1020), simulation.Tone("y", 1700)) if tones else (),
    )
    floor = simulation.earthquake(seed=3, intensity=5.2, duration_s=SHAKE_S, onset_s=ONSET_S)
    return simulation.film(Path(_folder().name, f"{codec}-{tones}.mov"), floor, setup)


def packets_of(path, start_s):
    """An H.264 clip's encoding, and its frames as if they arrived on time from `start_s`."""
    with av.open(path) as clip:
        stream = clip.streams.video[0]
        annex_b = BitStreamFilterContext("h264_mp4toannexb", stream)
        raw = [
            out for packet in clip.demux(stream) if packet.size for out in annex_b.filter(packet)
        ]
        packets = [
            Packet(
                Kind.KEYFRAME if packet.is_keyframe else Kind.FRAME,
                start_s + float((packet.dts - raw[0].dts) * stream.time_base),
                float(packet.pts * stream.time_base),
                bytes(packet),
            )
            for packet in raw
        ]
    return Encoding("h264", b"", None), packets


def frames_of(path):
    with av.open(path) as clip:
        return [(frame.time, frame.to_ndarray().tobytes()) for frame in clip.decode(video=0)]


@cache
def long_clip(codec="libx264", tones=False):
    """`quake_clip` with its first calm second repeated before and after, as a camera goes on."""
    lengths_s = [1] * LEAD_S + [SHAKE_S] + [1] * (LONG_S - LEAD_S - SHAKE_S)
    path = Path(_folder().name, f"long-{codec}-{tones}.mov")
    return repeated(quake_clip(codec, tones).path, path, lengths_s)


def repeated(source, path, lengths_s):
    """The first so many seconds of a clip, one time after another, without encoding again."""
    with av.open(source) as clip, av.open(path, "w") as output:
        copies = [output.add_stream_from_template(stream, opaque=True) for stream in clip.streams]
        packets = [(float(p.pts * p.time_base), p) for p in clip.demux() if p.size]
        for start_s, length_s in zip(accumulate(lengths_s, initial=0), lengths_s, strict=False):
            for packet in (packet for time_s, packet in packets if time_s < length_s):
                copy, shift = av.Packet(bytes(packet)), int(start_s / packet.time_base)
                copy.stream, copy.time_base = copies[packet.stream_index], packet.time_base
                copy.pts, copy.dts = packet.pts + shift, packet.dts + shift
                copy.duration, copy.is_keyframe = packet.duration, packet.is_keyframe
                output.mux(copy)
    return path
