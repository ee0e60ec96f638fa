"""Finds the map version that a request means, and says how long an answer from it stays true."""

from typing import Annotated
from uuid import UUID

from fastapi import Query
from sqlalchemy.orm import Session

from shindocam_api.problems import RefusalError
from shindocam_store import events, maps

Version = Annotated[
    int | None, Query(ge=1, le=2**31 - 1, description="A version of the map; the newest if absent.")
]
NAMED_VERSION_CACHED_S = 86_400


def published_map(session: Session, event_id: UUID, version: int | None) -> maps.ShakingMap:
    event = events.get_event(session, event_id)
    if shaking := maps.current_map(session, event.id, version):
        return shaking
    if version:
        message = f"This event has no map of version {version}: see its list of maps."
        raise RefusalError("no_such_version", message, status=404)
    message = (
        "This event has no map yet: one follows within seconds of a station's record "
        "or a verified site's measurement."
    )
    raise RefusalError("no_map", message, status=404)


def caching(version: int | None) -> dict[str, str]:
    """A version never changes, but the newest may be followed at any moment."""
    lifetime = f"max-age={NAMED_VERSION_CACHED_S}, immutable" if version else "no-cache"
    return {"Cache-Control": f"public, {lifetime}"}
