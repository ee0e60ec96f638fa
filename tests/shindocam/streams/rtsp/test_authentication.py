import pytest

from shindocam.streams.rtsp.authentication import Authenticator

# The worked example of RFC 7616, section 3.9.1.
CHALLENGE = (
    'Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm={}, '
    'nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v", opaque="abc"'
)
CLIENT_NONCE = "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ"


@pytest.mark.parametrize(
    ("algorithm", "response"),
    [
        ("MD5", "8ca523f5e9506fed4657c9700eebdbec"),
        ("SHA-256", "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"),
    ],
)
def test_digest_matches_the_standards_example_and_is_preferred(algorithm, response, monkeypatch):
    monkeypatch.setattr("secrets.token_hex", lambda _: CLIENT_NONCE)
    authenticator = Authenticator("Mufasa", "Circle of Life")
    authenticator.accept(['Basic realm="camera"', CHALLENGE.format(algorithm)])
    [(_, answer)] = authenticator.headers("GET", "/dir/index.html")
    assert f'response="{response}"' in answer
    assert 'opaque="abc"' in answer


def test_basic_is_sent_only_when_asked_for():
    authenticator = Authenticator("Aladdin", "open sesame")
    assert authenticator.headers("PLAY", "/") == ()
    authenticator.accept(['Basic realm="camera"'])
    assert authenticator.headers("PLAY", "/")[0][1] == "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="
