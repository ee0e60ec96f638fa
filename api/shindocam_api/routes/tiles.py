"""The map as pictures, and what their colours mean."""

from functools import lru_cache
from typing import Annotated
from uuid import UUID

from fastapi import Path, Response

from shindocam.mapping.legends import LEGENDS, LayerName, Legend
from shindocam.mapping.tiles import DEEPEST_ZOOM, tile_png
from shindocam_api.access import Anyone
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.published import Version, caching, published_map
from shindocam_api.routing import resource
from shindocam_store.errors import NotFoundError
from shindocam_store.maps import ShakingMap

router = resource("maps")

PNG = "image/png"
# A tile takes a few kilobytes.
TILES_KEPT = 4096
TileIndex = Annotated[int, Path(ge=0, lt=2**DEEPEST_ZOOM)]


class Legends(Shown):
    items: list[Legend]


@router.get("/legends")
def list_legends(caller: Anyone) -> Legends:
    """The colours of each layer of tiles. `uncertainty` is the sigma of intensity."""
    return Legends(items=list(LEGENDS.values()))


@router.get(
    "/events/{event_id}/tiles/{layer}/{z}/{x}/{y}.png",
    response_class=Response,
    responses={200: {"content": {PNG: {}}}},
)
def get_tile(
    caller: Anyone,
    session: Db,
    event_id: UUID,
    layer: LayerName,
    z: Annotated[int, Path(ge=0, le=DEEPEST_ZOOM)],
    x: TileIndex,
    y: TileIndex,
    version: Version = None,
) -> Response:
    """A 256 px Web Mercator tile, clear where the map does not reach."""
    if max(x, y) >= 2**z:
        raise NotFoundError("tile")
    content = _tile(published_map(session, event_id, version), layer, z, x, y)
    return Response(content, media_type=PNG, headers=caching(version))


@lru_cache(TILES_KEPT)
def _tile(shaking: ShakingMap, layer: LayerName, z: int, x: int, y: int) -> bytes:
    return tile_png(shaking.grid, layer, z, x, y)
