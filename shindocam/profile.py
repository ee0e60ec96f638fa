"""What is known of a camera. Every table and key is optional."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from shindocam.motion import Axis

Color = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]
Pixel = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom, in pixels of the picture as it is displayed."""
MountKind = Literal["ceiling", "wall", "rigid"]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Camera(_Table):
    hfov_deg: float | None = Field(None, ge=1, le=170)
    tilt_deg: float | None = Field(None, ge=-90, le=90, description="Below the horizontal.")
    fps: float | None = Field(None, gt=0, le=1000, description="Overrides the file's own rate.")
    crop_px: Box | None = Field(None, description="This camera's pane of a split screen.")
    masks_px: tuple[Box, ...] = Field((), max_length=64, description="Regions to ignore.")


class Mount(_Table):
    kind: MountKind | None = None
    arm_m: float | None = Field(None, ge=0.005, le=20, description="From the bend to the camera.")
    natural_hz: float | None = Field(None, ge=0.2, le=200)
    damping: float | None = Field(None, ge=0, le=1, description="Fraction of critical.")


class Target(_Table):
    distance_m: float | None = Field(None, ge=0.05, le=1000)
    color: Color | None = Field(None, description="Of markers; without it, natural features.")


class Pendulum(_Table):
    color: Color | None = None
    length_cm: float | None = Field(None, ge=0.1, le=1000)
    natural_hz: float | None = Field(None, ge=0.1, le=50)
    pivot_px: Pixel | None = None
    cm_per_px: float | None = Field(None, gt=0, le=100)
    damping: float | None = Field(None, ge=0, le=1)


class Floor(_Table):
    corners_px: tuple[Pixel, Pixel, Pixel, Pixel] | None = Field(
        None, description="A rectangle on the floor: far left, far right, near right, near left."
    )
    size_cm: tuple[Annotated[float, Field(gt=0)], Annotated[float, Field(gt=0)]] | None = Field(
        None, description="Its width and depth."
    )


class Sliding(_Table):
    kinetic_friction: float | None = Field(None, gt=0, le=2)
    static_friction: float | None = Field(None, gt=0, le=2)


class AudioTone(_Table):
    axis: Axis | None = None
    carrier_hz: float | None = Field(None, ge=100, le=24_000)
    hz_per_gal: float | None = None


class Profile(_Table):
    """A camera's profile. What is missing is estimated or assumed, and the sigma says so."""

    camera: Camera = Camera()
    mount: Mount = Mount()
    target: Target = Target()
    pendulum: tuple[Pendulum, ...] = Field((), max_length=3)
    floor: Floor = Floor()
    sliding: Sliding = Sliding()
    audio: tuple[AudioTone, ...] = Field((), max_length=3)
