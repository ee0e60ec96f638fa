import time

import pytest

from shindocam import simulation
from shindocam.streams.buffer import Buffer
from shindocam.streams.trigger import Trigger
from tests.support.streams import ONSET_S, packets_of, quake_clip

START_S = float(int(time.time()))


def triggers(folder, encoding, packets):
    buffer, times_s = Buffer(folder), []
    trigger = Trigger(buffer, times_s.append)

    def watched():
        for packet in packets:
            yield packet
            trigger.feed(packet)
            if trigger.looking:
                trigger.looking.result()

    buffer.write(encoding, watched())
    return [time_s - START_S for time_s in times_s]


def test_an_earthquake_triggers_once_near_its_onset(tmp_path):
    [time_s] = triggers(tmp_path, *packets_of(quake_clip(tones=True).path, START_S))
    assert ONSET_S - 1.5 < time_s < ONSET_S + 4


def test_it_triggers_even_if_a_constant_bit_rate_hides_the_growth(tmp_path):
    encoding, packets = packets_of(quake_clip(tones=True).path, START_S)
    size = max(len(packet.data) for packet in packets)
    padded = [packet._replace(data=packet.data.ljust(size, b"\0")) for packet in packets]
    assert len(triggers(tmp_path, encoding, padded)) == 1


@pytest.mark.parametrize("disturbance", ["crowd", "pan", "light"])
def test_motion_that_is_not_shaking_does_not_trigger(tmp_path, disturbance):
    setup = simulation.Setup(sensor=simulation.Sensor(fps=10), disturbance=disturbance)
    clip = simulation.film(tmp_path / "clip.mp4", simulation.stillness(duration_s=9), setup)
    assert triggers(tmp_path / "buffer", *packets_of(clip.path, START_S)) == []
