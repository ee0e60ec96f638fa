"""Which readings may enter a map. A stranger's never does, until an agency vouches for it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shindocam.measurement import Flag
from shindocam_store.mapping.readings import Reading
from shindocam_store.tables.maps import ReviewDecision, Standing


@dataclass(frozen=True)
class Ruling:
    state: Standing
    reason: Flag


# Flags on shaking that was measured well, but that is a machine's or another earthquake's.
NOT_THIS_EARTHQUAKE = ("single_frequency", "record_from_another_time")

UNVERIFIED = Ruling(
    "unverified",
    Flag(code="site_unverified", message="No agency has verified this site yet."),
)
SITE_EXCLUDED = Ruling(
    "excluded",
    Flag(code="site_excluded", message="An agency has excluded this site from every map."),
)
DUPLICATE = Ruling(
    "set_aside",
    Flag(code="duplicate_footage", message="The same footage was sent for another camera first."),
)


def decisions_on(session: Session, event_id: UUID) -> dict[UUID, ReviewDecision]:
    rows = session.scalars(sa.select(ReviewDecision).filter_by(event_id=event_id))
    return {row.observation_id: row for row in rows}


def rulings_on(
    readings: Iterable[Reading], decisions: Mapping[UUID, ReviewDecision]
) -> dict[UUID, Ruling]:
    """A reading enters the map if it has no ruling, or is restored."""
    rulings: dict[UUID, Ruling] = {}
    footage_seen: set[str] = set()
    for reading in readings:
        ruling = _decided(reading, decisions.get(reading.id)) or _objection(reading)
        if ruling is None and reading.footage_sha256 in footage_seen:
            ruling = DUPLICATE
        if ruling:
            rulings[reading.id] = ruling
        if reading.footage_sha256 and admits(ruling):
            footage_seen.add(reading.footage_sha256)
    return rulings


def admits(ruling: Ruling | None) -> bool:
    return ruling is None or ruling.state == "restored"


def _decided(reading: Reading, decided: ReviewDecision | None) -> Ruling | None:
    if reading.site_state == "excluded":
        return SITE_EXCLUDED
    if decided is None:
        return None
    if decided.decision == "exclude":
        message = decided.note or "An agency excluded it from this map."
        return Ruling("excluded", Flag(code="excluded_by_agency", message=message))
    if decided.reading_sha256 != reading.sha256:
        return None
    message = decided.note or "An agency restored it to this map."
    return Ruling("restored", Flag(code="restored_by_agency", message=message))


def _objection(reading: Reading) -> Ruling | None:
    if reading.site_state != "verified":
        return UNVERIFIED
    for flag in reading.flags:
        if flag["code"] in NOT_THIS_EARTHQUAKE:
            return Ruling("set_aside", Flag.model_validate(flag))
    return None
