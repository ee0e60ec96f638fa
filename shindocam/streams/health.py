"""What a camera's stream says of its condition."""

from typing import Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from shindocam.measurement import Flag


class StreamHealth(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    state: Literal["connecting", "streaming", "failing"] = "connecting"
    last_seen_at: AwareDatetime | None = Field(None, description="When the last picture came.")
    frame_hz: float | None = Field(None, ge=0, description="Pictures that really arrive a second.")
    clock_drift_ppm: float | None = Field(
        None, description="How much faster its timestamps run than true time; known after a minute."
    )
    clock_offset_s: float | None = Field(
        None, description="How far its calendar clock is ahead, if it reports that."
    )
    problem: Flag | None = Field(None, description="Why it is failing.")
