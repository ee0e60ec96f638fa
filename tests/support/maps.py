"""Small earthquakes for the map's tests, in the library and in the service."""

import numpy as np

from shindocam.mapping.observations import observations
from shindocam.mapping.prior import Hypocentre, expected_intensities
from tests.support.service import ok
from tests.support.waiting import wait_for

SOURCE = Hypocentre(lat=34.84, lon=135.62, depth_km=13, magnitude=6.1)
"""That of `Service.event()`."""


def scattered(count, seed=0, across_deg=0.4):
    """Latitudes and longitudes around the source."""
    offsets = np.random.default_rng(seed).uniform(-0.5, 0.5, (2, count)) * across_deg
    return SOURCE.lat + offsets[0], SOURCE.lon + offsets[1]


def network(count=30, excess=0.0, extra=()):
    """Stations that read the prior plus `excess`, then `extra`: keywords of `observations`."""
    lat, lon = scattered(count)
    noise = np.random.default_rng(1).normal(0, 0.2, count)
    intensity = expected_intensities(SOURCE, lat, lon) + excess + noise
    rows = [
        {"lat": a, "lon": o, "intensity": i} for a, o, i in zip(lat, lon, intensity, strict=True)
    ]
    return table([*rows, *extra])


def camera(intensity, lat=34.80, lon=135.56, sigma=0.2, **more):
    return {
        "lat": lat,
        "lon": lon,
        "intensity": intensity,
        "sigma": sigma,
        "is_station": False,
    } | more


def table(rows):
    usual = {"sigma": 0, "is_station": True, "bound": 0, "building_sigma": 0, "vouched": False}
    usual |= {"pga_gal": np.nan, "pgv_cm_s": np.nan, "band_top_hz": np.inf}
    names = ["lat", "lon", "intensity", *usual]
    return observations(**{name: [(usual | row)[name] for row in rows] for name in names})


def import_stations(service, event, intensity=4.7):
    """Nine stations 4 km apart, around the site that `Service.camera()` makes."""
    lines = [
        f"S{row}{column},{34.765 + 0.04 * row:.3f},{135.525 + 0.04 * column:.3f},{intensity}"
        for row in range(3)
        for column in range(3)
    ]
    content = "\n".join(["station,lat,lon,intensity", *lines]).encode()
    ok(service.admin.post(f"/events/{event['id']}/records", files={"file": ("s.csv", content)}))


def settled(service, event):
    """The event's versions, newest first, once no rebuild is due."""

    def read():
        found = ok(service.public.get(f"/events/{event['id']}/maps"))
        return None if found["pending"] else found

    return wait_for(read, every_s=0.1)["items"]


def point(service, event, lat=34.8, lon=135.56, **more):
    settled(service, event)
    where = {"lat": lat, "lon": lon} | more
    return ok(service.public.get(f"/events/{event['id']}/point", params=where))


def reviews(service, event):
    settled(service, event)
    return ok(service.admin.get(f"/events/{event['id']}/review", params={"limit": 1000}))["items"]
