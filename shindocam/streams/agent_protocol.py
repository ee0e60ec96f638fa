"""What an agent in a shop and the service say to each other. All times are the service's."""

from typing import Annotated, Self
from uuid import UUID

import numpy as np
from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from shindocam.measurement import Flag, Measurement
from shindocam.motion import Axis, Motion
from shindocam.profile import Profile
from shindocam.streams.health import Moment, StreamHealth

# Ten minutes at 200 Hz.
MAX_SAMPLES = 120_000
# Five times the strongest shaking ever recorded.
MAX_GAL = 20_000
MAX_TRIGGERS = 100

Trace = Annotated[
    list[Annotated[float, Field(ge=-MAX_GAL, le=MAX_GAL)]], Field(max_length=MAX_SAMPLES)
]


class _Message(BaseModel):
    # Unknown keys pass, since agents are not upgraded on the same day as the service.
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class CheckIn(_Message):
    health: StreamHealth
    triggers: list[Moment] = Field(
        [], max_length=MAX_TRIGGERS, description="When the camera's own trigger saw shaking."
    )


class Order(_Message):
    id: UUID
    start: AwareDatetime
    end: AwareDatetime


class Orders(_Message):
    now: AwareDatetime = Field(description="For the agent to correct its own clock by.")
    next_check_in_s: float
    profile: Profile
    pulls: list[Order] = Field(description="The windows still to be measured, strongest first.")


class AgentWaveform(_Message):
    sample_hz: float = Field(ge=1, le=2000)
    start_s: float = Field(ge=-60, le=3600)
    gal: dict[Axis, Trace] = Field(min_length=1)

    @classmethod
    def of(cls, motion: Motion) -> Self:
        gal = {axis: np.round(trace, 3).tolist() for axis, trace in motion.gal.items()}
        return cls(sample_hz=motion.sample_hz, start_s=motion.start_s, gal=gal)

    @property
    def motion(self) -> Motion:
        gal = {axis: np.array(trace, np.float64) for axis, trace in self.gal.items()}
        return Motion(self.sample_hz, gal, self.start_s)


class Measured(_Message):
    recorded_at: Moment = Field(description="When the first frame was taken.")
    measurement: Measurement
    waveform: AgentWaveform | None = None


class Failed(_Message):
    problem: Flag
