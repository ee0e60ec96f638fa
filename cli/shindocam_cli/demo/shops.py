"""The simulated shops: mostly sound cameras, and a few of the faults that an agency will meet."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from shindocam.simulation import Bracket, Lens, Sensor, Setup, earthquake, film, stillness
from shindocam_cli.demo.city import DISTRICTS
from shindocam_cli.demo.quake import ground_intensity

TRADES = ("pharmacy", "grocer", "bookshop", "bakery")
SPREAD_KM = 1.5
CLIP_S, ONSET_S = 9.0, 1.5
# Each storey above the ground shakes this much harder.
INTENSITY_PER_STOREY = 0.08


@dataclass(frozen=True)
class Shop:
    number: int
    name: str
    lat: float
    lon: float
    setup: Setup
    floor: int = 1
    calibrated: bool = True
    """Otherwise its profile has only what a tape measure and a data sheet tell."""
    arm_error: float = 1.0
    """The arm's length in its profile, over the true one."""
    onset_s: float | None = ONSET_S
    """None if the wrong minute was exported."""
    verified: bool = True

    @property
    def true_intensity(self) -> float:
        return ground_intensity(self.lat, self.lon) + INTENSITY_PER_STOREY * (self.floor - 1)

    def film(self, path: Path) -> dict[str, Any]:
        """Write its clip, and return its profile as the owner would enter it."""
        if self.onset_s is None:
            floor = stillness(CLIP_S)
        else:
            floor = earthquake(self.number, self.true_intensity, CLIP_S, self.onset_s)
        profile = film(path, floor, self.setup, self.number).profile
        mount = profile.mount.model_dump(include=None if self.calibrated else {"kind", "arm_m"})
        mount["arm_m"] *= self.arm_error
        return {"camera": profile.camera.model_dump(exclude_defaults=True), "mount": mount}


def shops() -> list[Shop]:
    """One in each district before a second in any, so that the first map covers the city."""
    places = [(trade, district) for trade in TRADES for district in DISTRICTS]
    found = []
    for number, (trade, district) in enumerate(places):
        random = np.random.default_rng([2, number])
        arm_m = round(random.uniform(0.2, 0.45), 2)
        natural_hz = round(2.7 / arm_m**0.5 * random.uniform(0.9, 1.1), 2)
        setup = Setup(
            Lens(hfov_deg=round(random.uniform(60, 85)), tilt_deg=round(random.uniform(18, 32))),
            Bracket("wall" if number % 7 == 6 else "ceiling", arm_m, natural_hz),
            Sensor(fps=15 if natural_hz < 5.5 else 20),
            people=number % 3,
        )
        name = f"{district.name} {trade} (simulated)"
        lat, lon = district.nearby(SPREAD_KM, random)
        shop = Shop(number, name, lat, lon, setup, calibrated=number % 5 != 4)
        found.append(_with_fault(shop))
    return found


def _with_fault(shop: Shop) -> Shop:
    setup = shop.setup
    match shop.number:
        case 17 | 34 | 51:
            return replace(shop, verified=False)
        case 18:
            return replace(shop, floor=6)
        case 22:
            # A slip of the decimal point, which the map should notice and set aside.
            return replace(shop, arm_error=0.1)
        case 26:
            return replace(shop, onset_s=-3.0)
        case 37:
            return replace(shop, setup=replace(setup, sensor=Sensor(fps=2)))
        case 43:
            return replace(shop, onset_s=None, setup=replace(setup, disturbance="crowd"))
        case _:
            return shop
