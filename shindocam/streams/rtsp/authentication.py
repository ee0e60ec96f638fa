"""Answering a camera's challenge: Digest (RFC 7616) if it is offered, else Basic."""

import base64
import hashlib
import secrets
from urllib.request import parse_http_list

_HASHES = {"MD5": "md5", "SHA-256": "sha256"}


class Authenticator:
    def __init__(self, username: str, password: str) -> None:
        self._username = username
        self._password = password
        self._basic = False
        self._digest: dict[str, str] | None = None
        self._uses = 0

    def accept(self, challenges: list[str]) -> None:
        """Take the `WWW-Authenticate` headers of a 401."""
        for challenge in challenges:
            scheme, _, rest = challenge.partition(" ")
            pairs = (item.partition("=") for item in parse_http_list(rest))
            fields = {name.strip().lower(): value.strip().strip('"') for name, _, value in pairs}
            if scheme.lower() == "digest" and fields.get("algorithm", "MD5").upper() in _HASHES:
                self._digest, self._uses = fields, 0
                return
            self._basic |= scheme.lower() == "basic"

    def headers(self, method: str, url: str) -> tuple[tuple[str, str], ...]:
        if self._digest is not None:
            return (("Authorization", self._answer_digest(self._digest, method, url)),)
        if self._basic:
            pair = base64.b64encode(f"{self._username}:{self._password}".encode()).decode()
            return (("Authorization", f"Basic {pair}"),)
        return ()

    def _answer_digest(self, challenge: dict[str, str], method: str, url: str) -> str:
        algorithm = _HASHES[challenge.get("algorithm", "MD5").upper()]

        def digest(*parts: str) -> str:
            return hashlib.new(algorithm, ":".join(parts).encode()).hexdigest()

        realm, nonce = challenge.get("realm", ""), challenge.get("nonce", "")
        quoted = {"username": self._username, "realm": realm, "nonce": nonce, "uri": url}
        bare = {"algorithm": challenge["algorithm"]} if "algorithm" in challenge else {}
        salt = [nonce]
        if "auth" in challenge.get("qop", "").replace(",", " ").split():
            self._uses += 1
            bare |= {"qop": "auth", "nc": f"{self._uses:08x}"}
            quoted["cnonce"] = secrets.token_hex(8)
            salt += [bare["nc"], quoted["cnonce"], "auth"]
        secret = digest(self._username, realm, self._password)
        quoted["response"] = digest(secret, *salt, digest(method, url))
        if "opaque" in challenge:
            quoted["opaque"] = challenge["opaque"]
        fields = [f'{name}="{_escape(value)}"' for name, value in quoted.items()]
        return "Digest " + ", ".join(fields + [f"{name}={value}" for name, value in bare.items()])


def _escape(value: str) -> str:
    return "".join(f"\\{c}" if c in '"\\' else c for c in value if c.isprintable())
