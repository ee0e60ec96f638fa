import pytest

from shindocam.errors import InputError
from shindocam.streams.address import Address
from shindocam_cli.agent.config import read_config

GOOD = """service = "https://shindocam.example"
[[camera]]
token = "s3cret-token"
address = "rtsp://cam/live"
username = "viewer"
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "agent.toml").write_text(text, encoding)
    return read_config(tmp_path / "agent.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_password_comes_from_the_file_or_the_environment(tmp_path, monkeypatch, encoding):
    monkeypatch.setenv("SHINDOCAM_RTSP_PASSWORD", "shared")
    own = read(tmp_path, GOOD + "password = 12345", encoding).camera[0].stream
    assert own == Address("cam", 554, "/live", "viewer", "12345")
    assert read(tmp_path, GOOD, encoding).camera[0].stream.password == "shared"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (GOOD + "password = s3cret\n", "line 6"),
        (GOOD + 'pasword = "s3cret"', "camera.1.pasword"),
        (GOOD.replace("https://", ""), "service"),
        (GOOD.replace("rtsp://cam", "me:s3cret@cam"), "rtsp://"),
        (GOOD + GOOD.partition("\n")[2], "a token of its own"),
    ],
)
def test_a_mistake_is_named_and_no_secret_is_quoted(tmp_path, text, named):
    with pytest.raises(InputError, match=named) as refusal:
        read(tmp_path, text)
    assert "s3cret" not in refusal.value.message
