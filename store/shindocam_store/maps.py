"""Reads the published versions of a map. A read costs the same however many sites there are."""

import threading
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

import sqlalchemy as sa
from pydantic import TypeAdapter
from sqlalchemy.orm import Session

from shindocam.mapping.grid import Grid
from shindocam.mapping.products.publication import EventFacts, Listed, Publication
from shindocam_store.database import transaction
from shindocam_store.errors import NotFoundError
from shindocam_store.tables.maps import MapVersion

# The largest grid takes 48 MB.
GRIDS_KEPT = 4
LISTING = TypeAdapter(list[Listed])
EVENT_FACTS = TypeAdapter(EventFacts)

# A new version brings a screenful of requests for tiles at once, and only one need unpack it.
_unpacking = threading.Lock()


@dataclass(frozen=True)
class ShakingMap:
    id: UUID
    version: int

    @property
    def grid(self) -> Grid:
        with _unpacking:
            return _grid(self.id)


def current_map(session: Session, event_id: UUID, version: int | None = None) -> ShakingMap | None:
    """The newest version, or the one named. None if there is no such map."""
    row = find_version(session, event_id, version)
    return ShakingMap(row.id, row.version) if row and row.bounds else None


def find_version(session: Session, event_id: UUID, version: int | None = None) -> MapVersion | None:
    query = _newest_first(event_id)
    if version is not None:
        query = query.where(MapVersion.version == version)
    return session.scalar(query.limit(1))


def versions(
    session: Session, event_id: UUID, below: int | None, limit: int
) -> Sequence[MapVersion]:
    query = _newest_first(event_id)
    if below is not None:
        query = query.where(MapVersion.version < below)
    return session.scalars(query.limit(limit)).all()


def comparison_json(session: Session, shaking: ShakingMap) -> bytes:
    return _row(session, shaking.id).comparison_json


def publication_of(shaking: ShakingMap) -> Publication:
    with transaction() as session:
        row = _row(session, shaking.id)
        packed = row.listing_json_zlib
    listing = LISTING.validate_json(zlib.decompress(packed))
    event = EVENT_FACTS.validate_python(row.event)
    return Publication(event, row.version, row.created_at, shaking.grid, listing)


def _newest_first(event_id: UUID) -> sa.Select[MapVersion]:
    return sa.select(MapVersion).filter_by(event_id=event_id).order_by(MapVersion.version.desc())


def _row(session: Session, map_id: UUID) -> MapVersion:
    if row := session.get(MapVersion, map_id):
        return row
    raise NotFoundError("map")


@lru_cache(GRIDS_KEPT)
def _grid(map_id: UUID) -> Grid:
    with transaction() as session:
        packed = _row(session, map_id).grid_npz
    return Grid.from_bytes(packed or b"")
