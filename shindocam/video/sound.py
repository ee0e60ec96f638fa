"""A clip's sound track, as one channel."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import av
import numpy as np
from av.audio import AudioStream
from av.container import InputContainer
from numpy.typing import NDArray

from shindocam.video.container import READ_ERRORS, open_video, packets

Samples = NDArray[np.float32]

# Below the lowest rate of any recorder, and above the highest; others are a damaged header's.
PLAUSIBLE_HZ = (4000, 192_000)
# Minutes of sound at 48 kHz would double an analysis's memory, so it is resampled: to a round rate
# that leaves room above the wanted band for the resampler's own filter.
RATE_STEP_HZ = 4000
OVERSAMPLING = 2.5
# Stamps stray by less than this; a longer step is sound that was lost. A far longer one is a
# change of the recorder's clock.
LOST_SOUND_S = (0.1, 60.0)


@dataclass(frozen=True, eq=False)
class Sound:
    samples: Samples
    """Lost packets are silence, so that time is kept."""
    sample_hz: int
    start_s: float = 0.0


def read_sound(
    path: Path, start_s: float, end_s: float, alive: Callable[[], None], top_hz: float
) -> Sound | None:
    """The sound up to `top_hz` between two times, counted from its own start, if there is any."""
    with open_video(path) as (container, _):
        stream = next((each for each in container.streams.audio if each.codec_context), None)
        if stream is None or not PLAUSIBLE_HZ[0] <= stream.rate <= PLAUSIBLE_HZ[1]:
            return None
        sample_hz = min(stream.rate, RATE_STEP_HZ * math.ceil(OVERSAMPLING * top_hz / RATE_STEP_HZ))
        samples = np.zeros(round((end_s - start_s) * sample_hz), np.float32)
        filled = 0
        for time_s, block in _blocks(container, stream, sample_hz):
            alive()
            at = round((time_s - start_s) * sample_hz)
            if at >= len(samples):
                break
            wanted = block[max(-at, 0) : len(samples) - at]
            if len(wanted):
                filled = max(at, 0) + len(wanted)
                samples[max(at, 0) : filled] = np.clip(np.nan_to_num(wanted), -1, 1)
    return Sound(samples[:filled], sample_hz, start_s) if filled else None


def _blocks(
    container: InputContainer, stream: AudioStream, sample_hz: int
) -> Iterator[tuple[float, Samples]]:
    resampler = av.AudioResampler("flt", "mono", sample_hz)
    time_s, due_s = 0.0, np.nan
    for packet in packets(container, stream):
        try:
            frames = stream.decode(packet)
            blocks = [mono.to_ndarray()[0] for each in frames for mono in resampler.resample(each)]
        except READ_ERRORS:
            continue
        if not blocks:
            continue
        stamp_s = np.nan if frames[0].time is None else frames[0].time
        if LOST_SOUND_S[0] < stamp_s - due_s < LOST_SOUND_S[1]:
            time_s += stamp_s - due_s
        block = np.concatenate(blocks).astype(np.float32)
        yield time_s, block
        time_s += len(block) / sample_hz
        due_s = stamp_s + len(block) / sample_hz
