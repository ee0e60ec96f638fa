import time

import av
import pytest
from av.bitstream import BitStreamFilterContext

from shindocam.errors import InputError
from shindocam.measurement import Measurement
from shindocam.profile import Camera
from shindocam.streams.buffer import Buffer
from shindocam.streams.cutting import cut
from shindocam.streams.packets import Kind
from shindocam.video.clip import Clip
from tests.support.streams import FPS, frames_of, packets_of, quake_clip

START_S = float(int(time.time()))
CALM = Measurement(status="below_threshold", intensity_at_most=2)


@pytest.fixture(scope="module")
def stream():
    return packets_of(quake_clip(tones=True).path, START_S)


@pytest.fixture
def cut_from(tmp_path, stream):
    """Store each list of packets as one connection, and cut a window."""

    def run(connections, start_s, end_s):
        buffer = Buffer(tmp_path / "buffer")
        for packets in connections:
            buffer.write(stream[0], packets)
        return cut(buffer, START_S + start_s, START_S + end_s, tmp_path / "clip.mkv")

    return run


def original_indexes(recording):
    """Where each frame stands in the original, going by its time. Its pixels must agree."""
    originals = frames_of(quake_clip(tones=True).path)
    first_s, indexes = recording.started_at.timestamp() - START_S, []
    for time_s, pixels in frames_of(recording.path):
        indexes.append(round((first_s + time_s) * FPS))
        assert first_s + time_s == pytest.approx(indexes[-1] / FPS, abs=0.002)
        assert pixels == originals[indexes[-1]][1]
    return indexes


def test_a_window_begins_at_the_keyframe_before_it(cut_from, stream):
    recording = cut_from([stream[1]], 2.5, 7.02)
    assert original_indexes(recording) == list(range(2 * FPS, 7 * FPS + 1))
    assert recording.started_at.timestamp() == pytest.approx(START_S + 2, abs=0.01)
    assert recording.annotate(CALM) == CALM


def test_a_keyframe_minutes_before_the_window_is_found(cut_from, stream):
    first, *rest = stream[1]
    later = [
        p._replace(kind=Kind.FRAME, arrived_s=p.arrived_s + 200, stamp_s=p.stamp_s + 200)
        for p in rest
    ]
    recording = cut_from([[first, *later]], 205, 208)
    assert recording.started_at.timestamp() == pytest.approx(START_S, abs=0.01)
    assert recording.flags == ()


def test_a_break_loses_only_the_gap_and_is_flagged(cut_from, stream):
    recording = cut_from([stream[1][: 4 * FPS + 1], stream[1][5 * FPS + 10 :]], 0, 9.02)
    assert original_indexes(recording) == [*range(4 * FPS), *range(6 * FPS, 9 * FPS + 1)]
    assert recording.gaps_s == (pytest.approx((4 - 1 / FPS, 6), abs=0.01),)
    assert [flag.code for flag in recording.flags] == ["stream_gap"]


def test_two_recorders_that_overlap_give_each_frame_once(cut_from, stream):
    recording = cut_from([stream[1][: 6 * FPS + 1], stream[1][3 * FPS :]], 0, 9.02)
    assert original_indexes(recording) == list(range(9 * FPS + 1))


def test_a_camera_that_died_before_the_shaking_does_not_report_calm(cut_from, stream):
    measurement = cut_from([stream[1][: 3 * FPS]], 0, 10).annotate(CALM)
    assert (measurement.status, measurement.intensity_at_most) == ("unusable", None)
    assert [flag.code for flag in measurement.flags] == ["stream_incomplete"]


def test_a_header_that_claims_180000_frames_a_second_changes_nothing(cut_from, stream):
    lie = BitStreamFilterContext("h264_metadata=tick_rate=360000", "h264")
    packets = [p._replace(data=bytes(lie.filter(av.Packet(p.data))[0])) for p in stream[1]]
    assert packets[0].data != stream[1][0].data
    with Clip(cut_from([packets], 0, 4).path, Camera()) as opened:
        assert len(list(opened.frames())) == 4 * FPS
    assert opened.timeline().frame_hz == pytest.approx(FPS, rel=0.001)


def test_a_window_with_no_footage_is_an_error(cut_from, stream):
    with pytest.raises(InputError, match="Nothing was recorded"):
        cut_from([stream[1]], 60, 70)


def test_scrambled_pictures_are_an_error(cut_from, stream):
    with pytest.raises(InputError, match="cannot be read"):
        cut_from([[packet._replace(data=b"\xaa" * 500) for packet in stream[1]]], 0, 5)
