from fractions import Fraction

import av
import numpy as np
import pytest

from shindocam.video.sound import read_sound
from tests.support.exports import scene


@pytest.fixture
def ramp_with_a_hole(tmp_path):
    """Ten seconds of stereo whose value is a twentieth of its time, less the fifth second."""
    with av.open(str(tmp_path / "a.mkv"), "w") as output:
        video = output.add_stream("mjpeg", 1, width=96, height=64, pix_fmt="yuvj420p")
        sound = output.add_stream("pcm_s16le", 8000, layout="stereo")
        output.mux(video.encode(av.VideoFrame.from_ndarray(scene(), "gray")))
        for second in {*range(10)} - {4}:
            values = np.repeat(second + np.arange(8000) / 8000, 2) / 20 * 2**15
            frame = av.AudioFrame.from_ndarray(values[None].astype(np.int16), "s16", "stereo")
            frame.rate, frame.pts, frame.time_base = 8000, 8000 * second, Fraction(1, 8000)
            output.mux(sound.encode(frame))
    return tmp_path / "a.mkv"


def test_lost_packets_are_silence_and_later_sound_keeps_its_time(ramp_with_a_hole):
    sound = read_sound(ramp_with_a_hole, 2.5, 7.5, lambda: None, top_hz=3000)
    assert (sound.start_s, len(sound.samples)) == (2.5, 40_000)
    each_second = sound.samples[::8000] / sound.samples[0] * 2.5
    np.testing.assert_allclose(each_second, [2.5, 3.5, 0, 5.5, 6.5], atol=0.01)


def test_there_is_no_sound_after_the_track_ends(ramp_with_a_hole):
    assert read_sound(ramp_with_a_hole, 11, 20, lambda: None, top_hz=3000) is None
