"""A site through all its earthquakes."""

from datetime import datetime
from uuid import UUID

from pydantic import Field

from shindocam.measurement import Flag, Status
from shindocam_api.access import Member
from shindocam_api.database import Db
from shindocam_api.fields import Shown
from shindocam_api.routing import resource
from shindocam_store import sites
from shindocam_store.mapping import history

router = resource("sites")


class SiteEvent(Shown):
    event_id: UUID
    event_name: str | None
    origin_time: datetime
    magnitude: float | None
    simulated: bool
    camera_id: UUID
    measurement_id: UUID
    status: Status
    intensity: float | None = Field(description="On the camera's floor, as it was measured.")
    intensity_sigma: float | None
    intensity_at_most: float | None
    lower_bound: bool
    pga_gal: float | None
    dominant_hz: float | None
    gain_offset: float | None = Field(description="Learnt from earlier earthquakes.")
    ground_intensity: float | None = Field(
        description="What the map took: `intensity` less the gain's offset and the floor's share."
    )
    ground_sigma: float | None


class CameraGain(Shown):
    camera_id: UUID
    events: int = Field(description="Earthquakes in which it had a better-known neighbour.")
    gain_offset: float = Field(description="By how much it reads too high, in intensity.")
    intensity_sigma: float = Field(description="Of a reading that is corrected by that.")
    site_term: float = Field(description="Its lasting excess that is put down to the site.")


class SiteHistory(Shown):
    events: list[SiteEvent] = Field(description="The latest 500, newest first.")
    cameras: list[CameraGain]
    flags: list[Flag] = Field(description="A lasting shift in frequency or in gain.")


@router.get("/sites/{site_id}/history")
def get_site_history(caller: Member, session: Db, site_id: UUID) -> SiteHistory:
    """For the owner and for agencies only, since it can hint at damage."""
    site = (sites.visible_site if caller.oversees else sites.own_site)(session, site_id, caller)
    events, gains = history.site_events(session, site.id), history.camera_gains(session, site.id)
    return SiteHistory(
        events=[SiteEvent.model_validate(row) for row in events],
        cameras=[
            CameraGain(
                camera_id=each.camera_id,
                events=each.events,
                gain_offset=each.gain.offset,
                intensity_sigma=each.gain.sigma,
                site_term=each.gain.site_term,
            )
            for each in gains
        ],
        flags=history.shift_flags(events, gains),
    )
