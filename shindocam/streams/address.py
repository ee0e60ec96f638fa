"""A stream's address, which keeps its password out of every text made from it."""

import re
from dataclasses import dataclass, field, replace
from urllib.parse import quote, unquote

from shindocam.errors import InputError

PASSWORD_VARIABLE = "SHINDOCAM_RTSP_PASSWORD"
PASSWORD_PLACEHOLDER = "{password}"
"""Stands for the password where a camera wants it in the path."""

_SCHEME = "rtsp://"
_DEFAULT_PORT = 554
_LOCATION = re.compile(
    r"(?P<host>\[[0-9a-f:.]+\]|[\w-]+(?:\.[\w-]+)*\.?)(?::(?P<port>[0-9]{0,5}))?(?P<path>[/?].*)?",
    re.IGNORECASE,
)
_PASSWORD_IN_PATH = re.compile(r"(?:password|passwd|pwd|pass)=(?!\{password\})[^&_/ ]", re.I)


@dataclass(frozen=True)
class Address:
    """Where a stream is, and how to sign in. The path is hidden too: some hold a password."""

    host: str
    port: int
    path: str = field(repr=False)
    username: str = field(default="", repr=False)
    password: str = field(default="", repr=False)

    @property
    def url(self) -> str:
        """The address without the user's name and password."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{_SCHEME}{host}:{self.port}{self.path}"

    @property
    def request_url(self) -> str:
        """What is sent to the camera. It can hold the password."""
        filled = self.url.replace(PASSWORD_PLACEHOLDER, quote(self.password, safe=""))
        return quote(filled, safe="%/:?#[]@!$&'()*+,;=")

    def signed_in(self, username: str, password: str) -> "Address":
        """Fill in the name and the password where the address has none of its own."""
        return replace(self, username=self.username or username, password=self.password or password)


def is_stream(text: str) -> bool:
    return text.strip().lower().startswith(_SCHEME)


def path_holds_password(path: str) -> bool:
    return bool(_PASSWORD_IN_PATH.search(path))


def parse_address(text: str) -> Address:
    """Read `rtsp://[name[:password]@]host[:port][/path]`, percent-encoded or as people type it."""
    text = text.strip()
    if is_stream(text) and text.isprintable():
        credentials, location = _split(text[len(_SCHEME) :])
        if location and 0 < (port := int(location["port"] or _DEFAULT_PORT)) < 2**16:
            username, _, password = credentials.partition(":")
            host, path = location["host"].strip("[]"), location["path"] or "/"
            return Address(host, port, path, unquote(username), unquote(password))
    raise InputError(
        "stream_address_invalid",
        "The stream's address must look like rtsp://192.168.1.64:554/path; "
        "the camera's manual gives the path.",
    )


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    """Passwords hold `@`, `/` and `#` unescaped, so take the first that is plainly a host."""
    starts = [0, *(at.end() for at in re.finditer("@", text))]
    for start in starts:
        location = _LOCATION.fullmatch(text, start)
        if location and re.search(r"[.\[]|^localhost$", location["host"]):
            break
    return text[:start].removesuffix("@"), location
