"""What is known of a camera. Every table and key is optional."""

from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, field_validator, model_validator

from shindocam.motion import Axis

# Closer tones cross each other in moderate shaking.
MIN_CARRIER_SPACING_HZ = 100


def _ordered(box: tuple[float, float, float, float]) -> tuple[float, float, float, float]:
    left, top, right, bottom = box
    if left >= right or top >= bottom:
        raise ValueError("give left, top, right and bottom, not a width and a height")
    return box


Color = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]
# A pivot or a corner may lie outside the picture, but not by many pictures.
Coordinate = Annotated[float, Field(ge=-100_000, le=100_000)]
Pixel = tuple[Coordinate, Coordinate]
Box = Annotated[tuple[Coordinate, Coordinate, Coordinate, Coordinate], AfterValidator(_ordered)]
"""Left, top, right and bottom, in pixels of the picture as it is displayed."""
Side = Annotated[float, Field(ge=1, le=100_000)]
MountKind = Literal["ceiling", "wall", "rigid"]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @field_validator("*", mode="before")
    @classmethod
    def _is_not_a_truth_value(cls, value: object) -> object:
        if isinstance(value, bool):
            raise ValueError("give a value, not true or false")
        return value


class Camera(_Table):
    hfov_deg: float | None = Field(None, ge=1, le=170)
    tilt_deg: float | None = Field(None, ge=-90, le=90, description="Below the horizontal.")
    fps: float | None = Field(None, ge=0.1, le=1000, description="Overrides the file's own rate.")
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
    size_cm: tuple[Side, Side] | None = Field(None, description="Its width and depth.")

    @field_validator("corners_px")
    @classmethod
    def _go_round_clockwise(cls, corners: tuple[Pixel, ...] | None) -> tuple[Pixel, ...] | None:
        if corners is None:
            return None
        for index, (x, y) in enumerate(corners):
            (x0, y0), (x1, y1) = corners[index - 2], corners[index - 1]
            if (x1 - x0) * (y - y1) - (y1 - y0) * (x - x1) <= 0:
                raise ValueError("list them as far left, far right, near right, near left")
        return corners


class Sliding(_Table):
    kinetic_friction: float | None = Field(None, gt=0, le=2)
    static_friction: float | None = Field(None, gt=0, le=2)

    @model_validator(mode="after")
    def _grips_before_it_slides(self) -> Self:
        if self.static_friction and self.static_friction < (self.kinetic_friction or 0):
            raise ValueError("static_friction cannot be below kinetic_friction")
        return self


class AudioTone(_Table):
    axis: Axis | None = None
    carrier_hz: float | None = Field(None, ge=100, le=24_000)
    hz_per_gal: float | None = Field(None, ge=-100, le=100)

    @field_validator("hz_per_gal")
    @classmethod
    def _moves_the_tone(cls, hz_per_gal: float | None) -> float | None:
        if hz_per_gal is not None and abs(hz_per_gal) < 0.001:
            raise ValueError("must be at least 0.001 in size")
        return hz_per_gal


class Profile(_Table):
    """A camera's profile. What is missing is estimated or assumed, and the sigma says so."""

    camera: Camera = Camera()
    mount: Mount = Mount()
    target: Target = Target()
    pendulum: tuple[Pendulum, ...] = Field((), max_length=3)
    floor: Floor = Floor()
    sliding: Sliding = Sliding()
    audio: tuple[AudioTone, ...] = Field((), max_length=3)

    @field_validator("audio")
    @classmethod
    def _tones_differ(cls, tones: tuple[AudioTone, ...]) -> tuple[AudioTone, ...]:
        for one, other in combinations(tones, 2):
            if one.axis and one.axis == other.axis:
                raise ValueError(f"two tones have the axis {one.axis}")
            carriers_hz = [tone.carrier_hz for tone in (one, other) if tone.carrier_hz]
            if carriers_hz[1:] and max(carriers_hz) - min(carriers_hz) < MIN_CARRIER_SPACING_HZ:
                raise ValueError(f"carrier_hz must differ by {MIN_CARRIER_SPACING_HZ} or more")
        return tones

    def counted_from(self, corner_px: Pixel) -> Self:
        """The same camera, with its pivots and floor counted from the corner of its pane."""

        def moved(pixel: Pixel) -> Pixel:
            return pixel[0] - corner_px[0], pixel[1] - corner_px[1]

        weights = tuple(
            weight.model_copy(update={"pivot_px": weight.pivot_px and moved(weight.pivot_px)})
            for weight in self.pendulum
        )
        corners_px = self.floor.corners_px and tuple(map(moved, self.floor.corners_px))
        floor = self.floor.model_copy(update={"corners_px": corners_px})
        return self.model_copy(update={"pendulum": weights, "floor": floor})
