"""One HTTP request to another system, bounded in time and size. It follows no redirect."""

import asyncio
from dataclasses import dataclass

import httpx

from shindocam.errors import InputError
from shindocam.formats.files import check_size

# For the whole exchange: a limit on each read would let a slow drip hold a worker for ever.
DEADLINE_S = 15.0


@dataclass(frozen=True)
class Answer:
    status: int
    etag: str | None
    body: bytes


def exchange(request: httpx.Request, max_body_bytes: int = 0, proxy: str | None = None) -> Answer:
    """With `max_body_bytes` 0 the body is not read. No error repeats the address."""
    try:
        return asyncio.run(asyncio.wait_for(_exchange(request, max_body_bytes, proxy), DEADLINE_S))
    except TimeoutError:
        raise InputError("no_answer", f"There was no answer within {DEADLINE_S:g} s.") from None
    except (httpx.HTTPError, OSError) as error:
        cause = "its certificate" if "CERTIFICATE" in str(error) else "that it is running"
        raise InputError(
            "connection_failed", f"The connection failed ({type(error).__name__}): check {cause}."
        ) from None


async def _exchange(request: httpx.Request, max_body_bytes: int, proxy: str | None) -> Answer:
    request.headers["User-Agent"] = "Shindocam"
    # A bare transport, because a client would log the address, which may hold a secret.
    async with httpx.AsyncHTTPTransport(proxy=proxy) as transport:
        response = await transport.handle_async_request(request)
        body = bytearray()
        if max_body_bytes:
            async for piece in response.aiter_bytes():
                body += piece
                check_size(len(body), max_body_bytes, "The answer")
        return Answer(response.status_code, response.headers.get("ETag"), bytes(body))
