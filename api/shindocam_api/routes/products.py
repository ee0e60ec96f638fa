"""The files that agencies take away."""

import gzip
from collections.abc import Iterator
from typing import IO
from uuid import UUID

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from shindocam.mapping.products.catalogue import PRODUCTS, ProductName
from shindocam_api.access import Anyone
from shindocam_api.product_cache import open_gzipped, product_key
from shindocam_api.published import Version, caching, published_map
from shindocam_api.routing import resource
from shindocam_store.database import transaction
from shindocam_store.files import CHUNK_BYTES
from shindocam_store.maps import ShakingMap

router = resource("maps")


@router.get(
    "/events/{event_id}/products/{name}",
    response_class=Response,
    responses={200: {"content": {product.media_type: {} for product in PRODUCTS.values()}}},
)
async def get_product(
    caller: Anyone, request: Request, event_id: UUID, name: ProductName, version: Version = None
) -> Response:
    """Cameras appear with no name, at the middle of their mesh cell."""
    shaking = await run_in_threadpool(_find, event_id, version)
    headers = caching(version) | {"ETag": f'W/"{product_key(shaking, name)}"'}
    if headers["ETag"] in request.headers.get("If-None-Match", ""):
        return Response(status_code=304, headers=headers)
    headers["Content-Disposition"] = f'attachment; filename="{name}"'
    packed = "gzip" in request.headers.get("Accept-Encoding", "")
    if packed:
        headers |= {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
    chunks = _chunks(await open_gzipped(shaking, name), packed)
    return StreamingResponse(chunks, media_type=PRODUCTS[name].media_type, headers=headers)


def _find(event_id: UUID, version: int | None) -> ShakingMap:
    """In a transaction of its own, which is not held while a large product is written."""
    with transaction() as session:
        return published_map(session, event_id, version)


def _chunks(file: IO[bytes], packed: bool) -> Iterator[bytes]:
    with file:
        source = file if packed else gzip.GzipFile(fileobj=file)
        while chunk := source.read(CHUNK_BYTES):
            yield chunk
