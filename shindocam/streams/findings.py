"""What a connection test learns of a stream."""

from pydantic import BaseModel, ConfigDict, Field

from shindocam.measurement import Flag


class Findings(BaseModel):
    model_config = ConfigDict(frozen=True)

    codec: str
    width_px: int
    height_px: int
    frame_hz: float = Field(description="Pictures that really arrive a second.")
    has_sound: bool
    advice: tuple[Flag, ...] = Field(description="What it can measure, and what would help.")
