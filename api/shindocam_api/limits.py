"""Caps on how often and how much a client may send."""

import math
import time

from fastapi import Request
from limits import RateLimitItemPerMinute, storage, strategies
from starlette.types import Message

from shindocam.formats.files import MEGABYTE
from shindocam_api.problems import RefusalError

# Ten minutes of a three-axis waveform, the largest JSON that anyone sends, is half of this.
MAX_JSON_BYTES = 8 * MEGABYTE
MAX_PUBLIC_JSON_BYTES = 64_000

# Counted in each API process, so that a broker that is down does not shut the door.
_windows = strategies.FixedWindowRateLimiter(storage.MemoryStorage())


def client_address(request: Request) -> str:
    return request.client.host if request.client else "unknown"


def require_rate(per_minute: int, *key: str, count: bool = True) -> None:
    """Refuse once `key` has been counted `per_minute` times in this minute."""
    limit = RateLimitItemPerMinute(per_minute)
    if not (_windows.hit if count else _windows.test)(limit, *key):
        wait_s = max(1, math.ceil(_windows.get_window_stats(limit, *key).reset_time - time.time()))
        raise RefusalError(
            "too_many_requests",
            f"Too many requests: wait {wait_s} seconds and try again.",
            status=429,
            headers={"Retry-After": str(wait_s)},
        )


def require_size(size_bytes: float, limit_bytes: float) -> None:
    if size_bytes > limit_bytes:
        raise RefusalError(
            "too_large",
            f"This is larger than the limit of {limit_bytes / MEGABYTE:g} MB: send a smaller part.",
            status=413,
        )


def declared_bytes(request: Request) -> int:
    return int(request.headers.get("Content-Length", 0))


def capped(request: Request, limit_bytes: float) -> Request:
    """`request`, with a body that is refused as soon as it is known to pass the limit."""
    require_size(declared_bytes(request), limit_bytes)
    received_bytes = 0

    async def receive() -> Message:
        nonlocal received_bytes
        message = await request.receive()
        received_bytes += len(message.get("body", b""))
        require_size(received_bytes, limit_bytes)
        return message

    return Request(request.scope, receive)
