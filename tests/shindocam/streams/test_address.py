from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shindocam.errors import InputError
from shindocam.streams.address import Address, parse_address


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("rtsp://cam", Address("cam", 554, "/")),
        (" RTSP://10.0.0.5:8554/a?b=1 ", Address("10.0.0.5", 8554, "/a?b=1")),
        ("rtsp://me@[::1]:554/a", Address("::1", 554, "/a", "me")),
        ("rtsp://me:a%23b%40c@cam/a", Address("cam", 554, "/a", "me", "a#b@c")),
        ("rtsp://me:a#b@c@10.0.0.5/a", Address("10.0.0.5", 554, "/a", "me", "a#b@c")),
        ("rtsp://me:12/b@c/d+@10.0.0.5/a", Address("10.0.0.5", 554, "/a", "me", "12/b@c/d+")),
        ("rtsp://me:pw@10.0.0.5/live@2", Address("10.0.0.5", 554, "/live@2", "me", "pw")),
    ],
)
def test_addresses_are_read_encoded_or_as_typed(text, address):
    assert parse_address(text) == address


@pytest.mark.parametrize(
    "text",
    [
        "http://me:s3cret@cam/",
        "rtsp://me:s3cret@",
        "rtsp://me:s3cret",
        "rtsp://cam:99999/",
        "rtsp://cam/a\r\nX: s3cret",
    ],
)
def test_a_refusal_does_not_quote_the_address(text):
    with pytest.raises(InputError) as refusal:
        parse_address(text)
    assert refusal.value.code == "stream_address_invalid"
    assert "s3cret" not in repr(refusal.value)


def test_a_password_in_the_path_is_filled_in_for_the_camera_only():
    address = parse_address("rtsp://cam/user=me&password={password}").signed_in("", "s3cret&")
    assert address.request_url == "rtsp://cam:554/user=me&password=s3cret%26"
    assert "s3cret" not in address.url + repr(address)


@settings(derandomize=True)
@given(st.text(st.characters(codec="utf-8")), st.text(st.characters(codec="utf-8")))
def test_any_credentials_survive_percent_encoding(name, password):
    address = parse_address(f"rtsp://{quote(name, safe='')}:{quote(password, safe='')}@10.0.0.5/a")
    assert address == Address("10.0.0.5", 554, "/a", name, password)


@settings(derandomize=True)
@given(st.text("ab1.:@/?[]% ") | st.text())
def test_any_text_gives_a_clean_request_line_or_a_refusal(text):
    try:
        url = parse_address(f"rtsp://{text}").request_url
    except InputError:
        return
    assert url.isascii()
    assert url.split() == [url]
