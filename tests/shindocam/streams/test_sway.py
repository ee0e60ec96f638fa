import cv2
import numpy as np
import pytest

from shindocam.streams.buffer import Buffer
from shindocam.streams.cutting import stretches
from shindocam.streams.packets import Encoding, Kind, Packet
from shindocam.streams.sway import pictures


@pytest.mark.parametrize(("side_px", "decoded"), [(64, 1), (6200, 0)])
def test_a_picture_larger_than_any_cameras_is_not_decoded(tmp_path, side_px, decoded):
    jpeg = cv2.imencode(".jpg", np.zeros((side_px, side_px), np.uint8))[1].tobytes()
    buffer = Buffer(tmp_path)
    buffer.write(Encoding("mjpeg", b"", None), [Packet(Kind.KEYFRAME, s, s, jpeg) for s in (1, 2)])
    with buffer.read(1, 3) as takes:
        [stretch] = stretches(takes, 1, 3)
        assert len(list(pictures(stretch, 1))) == decoded
