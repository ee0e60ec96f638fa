"""What a camera's stream says of its condition."""

from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from shindocam.measurement import Flag

Moment = Annotated[
    AwareDatetime, Field(ge=datetime(1970, 1, 1, tzinfo=UTC), lt=datetime(2200, 1, 1, tzinfo=UTC))
]
StreamState = Literal["connecting", "streaming", "failing"]


class Vitals(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    last_seen_at: Moment | None = Field(None, description="When the last picture came.")
    frame_hz: float | None = Field(None, ge=0, description="Pictures that really arrive a second.")
    clock_drift_ppm: float | None = Field(
        None, description="How much faster its timestamps run than true time; known after a minute."
    )
    clock_offset_s: float | None = Field(
        None, description="How far its calendar clock is ahead, if it reports that."
    )
    problem: Flag | None = Field(None, description="Why it is failing.")


class StreamHealth(Vitals):
    state: StreamState = "connecting"
