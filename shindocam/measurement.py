"""What one clip says about the shaking of its floor."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from shindocam.motion import Axis

Status = Literal["measured", "below_threshold", "unusable"]
MethodName = Literal["target", "pendulum", "sliding", "audio"]
JmaClass = Literal["0", "1", "2", "3", "4", "5-", "5+", "6-", "6+", "7"]
Positive = Annotated[float, Field(ge=0)]


class _Value(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Flag(_Value):
    """Something to know about a measurement, in a sentence that a shopkeeper can act on."""

    code: str
    message: str


class MethodResult(_Value):
    """One method's own answer, before fusion."""

    method: MethodName
    status: Status
    intensity: float | None = None
    intensity_sigma: Positive | None = None
    intensity_at_most: float | None = None


class Measurement(_Value):
    """The shaking of one floor. A figure that the status does not give is null."""

    status: Status
    intensity: float | None = Field(
        None, description="JMA instrumental intensity, unrounded, allowing for axes not seen."
    )
    intensity_sigma: Positive | None = Field(None, description="Its standard error.")
    jma_class: JmaClass | None = None
    intensity_at_most: float | None = Field(
        None, description="With `below_threshold`: what this camera would have seen."
    )
    lower_bound: bool = Field(False, description="Only part of the shaking was filmed.")
    pga_gal: Positive | None = Field(
        None, description="The peak on the larger horizontal axis seen, within `band_hz`."
    )
    pgv_cm_s: Positive | None = None
    si_cm_s: Positive | None = Field(None, description="Housner's spectrum intensity.")
    peak_log10_sigma: Positive | None = Field(
        None, description="The standard error of log10 of PGA, PGV and SI."
    )
    band_hz: tuple[Positive, Positive] | None = Field(
        None, description="The band that frame rate and noise left."
    )
    axes: tuple[Axis, ...] = Field((), description="The axes that were seen.")
    method: MethodName | None = Field(None, description="The method that weighed most.")
    methods: tuple[MethodResult, ...] = ()
    dominant_hz: Positive | None = None
    onset_s: float | None = Field(None, description="When the shaking began, in the clip's time.")
    flags: tuple[Flag, ...] = ()
    advice: Flag | None = Field(None, description="The one fact that would narrow the sigma most.")
