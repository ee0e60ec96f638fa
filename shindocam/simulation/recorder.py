"""From light to a file: the sensor's faults, the burnt-in clock and the compression."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from pathlib import Path

import av
import cv2
import numpy as np
from av.container import OutputContainer
from numpy.random import Generator

from shindocam.motion import Floats
from shindocam.simulation.setups import Picture, Sensor, Setup

# Lamps on 50 Hz mains pulse twice in each cycle.
FLICKER_HZ = 100.0
# The store of grain holds bytes about 128, with this standard deviation.
GRAIN_LEVELS = 24
AUDIO_BITS_PER_S = 48_000


def sense(
    expose: Callable[[float], Picture], sensor: Sensor, duration_s: float, random: Generator
) -> Iterator[tuple[int, Picture]]:
    """Each frame that reaches the recorder, with its number. `expose` gives the light at a time."""
    picture = expose(0)
    grain = np.clip(random.normal(128, GRAIN_LEVELS, 3 * picture.size), 0, 255).astype(np.uint8)
    graininess = sensor.noise / GRAIN_LEVELS
    for number in range(int(duration_s * sensor.fps + 1e-6)):
        time_s = number / sensor.fps
        if number and random.random() < sensor.dropped:
            continue
        if not number or random.random() >= sensor.repeated:
            light = _flickering(expose(time_s), sensor, time_s)
            noise = grain[random.integers(2 * light.size) :][: light.size].reshape(light.shape)
            noisy = cv2.addWeighted(light, sensor.brightness, noise, graininess, -128 * graininess)
            picture = np.asarray(noisy, np.uint8)
            if sensor.clock:
                _burn_clock(picture, time_s)
        yield number, picture


def encode(
    path: Path, frames: Iterable[tuple[int, Picture]], sound: Floats | None, setup: Setup
) -> None:
    encoding, rate = setup.encoding, Fraction(setup.sensor.fps).limit_denominator(1001)
    # One thread, so that a seed gives the same pictures on any number of cores.
    options = {"threads": "1", "g": str(max(1, round(encoding.keyframe_s * rate)))}
    if encoding.codec in ("libx264", "libx265"):
        options |= {"crf": str(encoding.crf), "preset": "veryfast", "bf": "0"}
    else:
        options |= dict.fromkeys(("qmin", "qmax"), str(max(2, encoding.crf // 5)))
    if encoding.codec == "libx265":
        options["x265-params"] = "log-level=none:pools=none"
    with av.open(path, "w") as container:
        video = container.add_stream(encoding.codec, rate, options)
        assert isinstance(video, av.VideoStream)
        video.width, video.height = setup.lens.width_px, setup.lens.height_px
        video.pix_fmt = "yuvj420p" if encoding.codec == "mjpeg" else "yuv420p"
        if sound is not None:
            _encode_sound(container, sound, setup)
        for number, picture in frames:
            frame = av.VideoFrame.from_ndarray(picture, "rgb24")
            frame.pts, frame.time_base = number, 1 / rate
            container.mux(video.encode(frame))
        container.mux(video.encode(None))


def _encode_sound(container: OutputContainer, sound: Floats, setup: Setup) -> None:
    audio = container.add_stream(setup.encoding.audio_codec, setup.encoding.audio_hz)
    assert isinstance(audio, av.AudioStream)
    audio.layout, audio.bit_rate = "mono", AUDIO_BITS_PER_S
    samples = np.round(np.clip(sound, -1, 1) * 32767).astype(np.int16)
    piece = setup.encoding.audio_hz // 25
    for start in range(0, len(samples), piece):
        frame = av.AudioFrame.from_ndarray(samples[None, start : start + piece], "s16", "mono")
        frame.sample_rate, frame.pts = setup.encoding.audio_hz, start
        container.mux(audio.encode(frame))
    container.mux(audio.encode(None))


def _flickering(light: Picture, sensor: Sensor, time_s: float) -> Picture:
    """A rolling shutter turns the lamps' pulse into bands that crawl over the picture."""
    if not sensor.flicker:
        return light
    rows_s = time_s + sensor.readout_s * np.linspace(-0.5, 0.5, len(light))
    gain = 1 - sensor.flicker * np.sin(np.pi * FLICKER_HZ * rows_s) ** 2
    return np.asarray(light * gain.astype(np.float32)[:, None, None], np.uint8)


def _burn_clock(picture: Picture, time_s: float) -> None:
    minutes, seconds = divmod(int(time_s), 60)
    scale = len(picture) / 600
    for text, row in ((f"SIMULATED 12:{minutes:02}:{seconds:02}", 0.07), ("CAM 01", 0.96)):
        origin = (round(20 * scale), round(row * len(picture)))
        cv2.putText(
            picture, text, origin, cv2.FONT_HERSHEY_SIMPLEX, scale, (255,) * 3, 1 + int(scale)
        )
