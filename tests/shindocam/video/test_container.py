import os
import select
import socket
import wave
from datetime import UTC, datetime

import cv2
import numpy as np
import pytest

import shindocam
from shindocam.errors import InputError
from shindocam.video.container import recorded_at
from tests.support.exports import panning, scene, write


def refusal(path):
    with pytest.raises(InputError) as raised:
        shindocam.analyze(path)
    message = raised.value.message
    assert path.name not in message
    assert message.endswith(".")
    assert ". " not in message
    return raised.value.code


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "clip_empty"),
        (b"<html><body>Please sign in</body></html>\n" * 50, "not_video"),
        (b"PK\x03\x04" + bytes(5000), "not_video"),
        (np.random.default_rng(0).bytes(200_000), "not_video"),
        (cv2.imencode(".png", scene())[1].tobytes(), "not_video"),
        (cv2.imencode(".jpg", scene())[1].tobytes(), "not_video"),
    ],
    ids=["empty", "page", "zip", "noise", "png", "jpeg"],
)
def test_a_file_that_is_not_video_gets_one_sentence_without_its_path(tmp_path, content, code):
    (tmp_path / "upload-17.mp4").write_bytes(content)
    assert refusal(tmp_path / "upload-17.mp4") == code


def test_sound_alone_is_not_video(tmp_path):
    with wave.open(str(tmp_path / "tone.wav"), "w") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(16_000))
    assert refusal(tmp_path / "tone.wav") == "not_video"


def test_a_missing_file_a_folder_and_a_pipe_are_refused(tmp_path):
    os.mkfifo(tmp_path / "fifo.mp4")
    assert refusal(tmp_path / "absent.mp4") == "clip_unreadable"
    assert refusal(tmp_path) == "clip_not_a_file"
    assert refusal(tmp_path / "fifo.mp4") == "clip_not_a_file"


def test_an_mp4_cut_off_before_its_index_says_so(tmp_path):
    path = write(tmp_path / "cut.mp4", panning(60))
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert refusal(path) == "clip_unfinished"


@pytest.mark.parametrize("name", ["list.mp4", "list.m3u8"])
@pytest.mark.parametrize(
    "playlist",
    [
        "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n{}\n#EXT-X-ENDLIST\n",
        "ffconcat version 1.0\nfile '{}'\n",
    ],
    ids=["hls", "concat"],
)
def test_a_playlist_opens_neither_a_file_nor_a_connection(tmp_path, monkeypatch, name, playlist):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "private.ts", panning(60))
    with socket.create_server(("127.0.0.1", 0)) as server:
        for entry in ("private.ts", f"http://127.0.0.1:{server.getsockname()[1]}/a.ts"):
            (tmp_path / name).write_text(playlist.format(entry))
            assert refusal(tmp_path / name) == "not_video"
        assert not select.select([server], [], [], 0)[0]


def test_a_picture_over_the_limit_is_refused_from_its_header(tmp_path):
    (tmp_path / "huge.y4m").write_bytes(b"YUV4MPEG2 W12000 H9000 F25:1 C420jpeg\nFRAME\n")
    assert refusal(tmp_path / "huge.y4m") == "picture_too_large"


def test_a_picture_too_small_to_track_is_refused(tmp_path):
    assert refusal(write(tmp_path / "dot.mp4", [scene()[:8, :8]] * 9)) == "picture_too_small"


def test_a_clip_over_four_hours_is_refused(tmp_path):
    path = write(tmp_path / "day.mkv", [scene()] * 400, stamps_ms=40_000 * np.arange(400))
    assert refusal(path) == "clip_too_long"


@pytest.mark.parametrize(
    ("stated", "time"),
    [
        ("2024-01-01T16:10:09+09:00", datetime(2024, 1, 1, 7, 10, 9, tzinfo=UTC)),
        ("1970-01-01T00:00:01Z", None),
        (None, None),
    ],
)
def test_the_recording_time_is_given_when_the_header_has_a_real_one(tmp_path, stated, time):
    def date(stream):
        stream.container.metadata.update({"creation_time": stated} if stated else {})

    assert recorded_at(write(tmp_path / "a.mp4", panning(3), prepare=date)) == time
