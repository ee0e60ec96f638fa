"""Observations that are not simply in an event's map, and an agency's decisions on them."""

from typing import Annotated, Any, Literal
from uuid import UUID

import sqlalchemy as sa
from fastapi import Query
from pydantic import Field

from shindocam.mapping.observations import Bound
from shindocam.measurement import Flag
from shindocam_api.access import Agency
from shindocam_api.database import Db
from shindocam_api.fields import Given, Name, Shown
from shindocam_api.paging import Page
from shindocam_api.routing import resource
from shindocam_store import events
from shindocam_store.mapping import review
from shindocam_store.tables.maps import Decision, Standing

router = resource("maps")

BoundName = Literal["at_most", "at_least"]
_BOUNDS: dict[int, BoundName] = {Bound.AT_MOST: "at_most", Bound.AT_LEAST: "at_least"}


class ObservationReview(Shown):
    observation_id: UUID = Field(description="The camera's or the station's id.")
    kind: Literal["camera", "station"]
    site_id: UUID | None
    name: str
    lat: float
    lon: float
    state: Standing = Field(description="Only a `restored` one is in the map.")
    reason: Flag
    intensity: float
    intensity_sigma: float
    bound: BoundName | None = Field(description="Set if `intensity` is only a bound.")
    expected_intensity: float | None = Field(description="What the map gives there.")
    expected_sigma: float | None


class ObservationDecision(Given):
    decision: Decision
    note: Name | None = Field(None, description="Shown as the reason, to agencies only.")


@router.get("/events/{event_id}/review")
def list_observation_reviews(
    caller: Agency,
    session: Db,
    event_id: UUID,
    state: Standing | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    cursor: Annotated[int, Query(ge=0, le=10_000_000)] = 0,
) -> Page[ObservationReview]:
    """The strongest first."""
    rows = review.entries(session, events.get_event(session, event_id).id, state, cursor, limit + 1)
    return Page(
        items=[_shown(row) for row in rows[:limit]],
        next_cursor=str(cursor + limit) if len(rows) > limit else None,
    )


@router.put("/events/{event_id}/review/{observation_id}", status_code=204)
def decide_on_observation(
    caller: Agency, session: Db, event_id: UUID, observation_id: UUID, given: ObservationDecision
) -> None:
    """Exclude or restore any station or camera, listed or not. A site's id means its cameras.

    A restored reading is used however odd it is, until it changes or its site moves.
    """
    event = events.get_event(session, event_id)
    review.decide(session, event, observation_id, caller, given.decision, given.note)


@router.delete("/events/{event_id}/review/{observation_id}", status_code=204)
def withdraw_decision(caller: Agency, session: Db, event_id: UUID, observation_id: UUID) -> None:
    """Let the map judge the observation again."""
    review.decide(session, events.get_event(session, event_id), observation_id, caller, None)


def _shown(row: sa.Row[*tuple[Any, ...]]) -> ObservationReview:
    derived = {
        "kind": "station" if row.station_id else "camera",
        "reason": Flag.model_validate(row, from_attributes=True),
        "bound": _BOUNDS.get(row.bound),
    }
    return ObservationReview.model_validate(row._asdict() | derived)
