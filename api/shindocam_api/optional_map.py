"""The map for a table that is simply empty of figures while its event has none."""

from typing import Annotated
from uuid import UUID

from fastapi import Depends

from shindocam_api.database import Db
from shindocam_api.published import Version, published_map
from shindocam_store import events
from shindocam_store.maps import ShakingMap, current_map


def _optional_map(session: Db, event_id: UUID, version: Version = None) -> ShakingMap | None:
    if version:
        return published_map(session, event_id, version)
    return current_map(session, events.get_event(session, event_id).id)


OptionalMap = Annotated[ShakingMap | None, Depends(_optional_map)]
