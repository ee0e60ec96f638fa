import time

from shindocam.streams.buffer import Buffer
from shindocam.streams.packets import Encoding, Kind, Packet

ENCODING = Encoding("h264", b"", None)
START_S = time.time()


def seconds(first, last, size=1000):
    return [Packet(Kind.KEYFRAME, START_S + s, s, bytes(size)) for s in range(first, last)]


def stored(buffer):
    with buffer.read(START_S, START_S + 1e6) as takes:
        return [packet.stamp_s for take in takes for packet in take.packets]


def test_only_the_last_minutes_are_kept(tmp_path):
    buffer = Buffer(tmp_path, keep_s=58)
    buffer.write(ENCODING, seconds(0, 200))
    assert stored(buffer) == list(range(135, 200))


def test_size_is_bounded_whatever_the_bit_rate(tmp_path):
    buffer = Buffer(tmp_path, max_bytes=1_000_000)
    buffer.write(ENCODING, seconds(0, 100, size=40_000))
    assert 900_000 < sum(file.stat().st_size for file in tmp_path.iterdir()) < 1_100_000
    assert stored(buffer)[-1] == 99


def test_held_footage_outlasts_the_rest(tmp_path):
    buffer = Buffer(tmp_path, keep_s=58)
    buffer.write(ENCODING, seconds(0, 30))
    buffer.hold(START_S + 12, START_S + 40)
    buffer.write(ENCODING, seconds(30, 200))
    assert stored(buffer) == [*range(10, 45), *range(135, 200)]


def test_a_recorder_killed_in_mid_write_loses_one_packet(tmp_path):
    buffer = Buffer(tmp_path)
    buffer.write(ENCODING, seconds(0, 4))
    [segment] = tmp_path.iterdir()
    segment.write_bytes(segment.read_bytes()[:-500])
    (tmp_path / f"{int(START_S + 5) * 1000:015d}-empty.segment").touch()
    assert stored(buffer) == [0, 1, 2]


def test_the_minute_before_a_power_cut_is_still_there_hours_later(tmp_path):
    buffer = Buffer(tmp_path)
    buffer.write(ENCODING, seconds(-7400, -7200))
    buffer.hold_last(58)
    buffer.prune()
    with buffer.read(START_S - 7400, START_S) as [take]:
        assert [packet.stamp_s for packet in take.packets] == list(range(-7265, -7200))


def test_a_window_with_a_mistyped_year_does_not_stop_the_recording(tmp_path):
    buffer = Buffer(tmp_path)
    buffer.hold(-1e9, -1e9 + 30)
    buffer.write(ENCODING, seconds(0, 3))
    assert stored(buffer) == [0, 1, 2]
