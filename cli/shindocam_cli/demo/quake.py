"""The simulated earthquake: how hard it shakes each place, and what the stations record."""

import io
import zipfile
from dataclasses import asdict
from datetime import datetime, timedelta

import numpy as np

from shindocam.formats.stations.knet import write_knet
from shindocam.formats.stations.record import StationRecord
from shindocam.mapping.geometry import to_plane_km
from shindocam.mapping.prior import Hypocentre, expected_intensity
from shindocam.motion import Motion
from shindocam.simulation import earthquake
from shindocam_cli.demo.city import DISTRICTS, TOWNS_AROUND

NAME = "Osaka, simulated (模擬地震)"
HYPOCENTRE = Hypocentre(lat=34.66, lon=135.56, depth_km=13, magnitude=6.6)
# What no attenuation law knows, and the cameras are there to find: km east and north of the
# epicentre, km across and along, and the intensity that the ground adds.
GROUND = (
    (3.0, 2.5, 3.0, 5.0, +0.7),  # the Kawachi lowland, once a lake
    (-4.0, -1.5, 1.5, 6.0, -0.7),  # the Uemachi upland
    (-8.0, 2.5, 2.0, 3.5, +0.45),  # the delta
    (-6.0, 14.0, 6.0, 3.5, -0.6),  # the Senri hills
)
BLOCK_KM, BLOCK_RIPPLES, BLOCK_SIGMA = (0.6, 2.5), 12, 0.15
# Stations stand in every second district, so that the comparison has cameras beside them.
STATION_PLACES = (*DISTRICTS[::2], *TOWNS_AROUND)
RECORD_S, RECORD_ONSET_S, KNET_HZ = 40, 15, 100


def ground_intensity(lat: float, lon: float) -> float:
    [place_km] = to_plane_km(np.array([lat]), np.array([lon]), (HYPOCENTRE.lat, HYPOCENTRE.lon))
    patches = np.array(GROUND)
    apart = (place_km - patches[:, :2]) / patches[:, 2:4]
    soil = patches[:, 4] @ np.exp(-0.5 * (apart**2).sum(axis=1))
    random = np.random.default_rng(0)
    heading, phase = random.uniform(0, 2 * np.pi, (2, BLOCK_RIPPLES))
    along_km = place_km @ np.array([np.cos(heading), np.sin(heading)])
    ripples = np.cos(2 * np.pi * along_km / random.uniform(*BLOCK_KM, BLOCK_RIPPLES) + phase)
    blocks = BLOCK_SIGMA * np.sqrt(2 / BLOCK_RIPPLES) * ripples.sum()
    return expected_intensity(HYPOCENTRE, lat, lon) + float(soil + blocks)


def station_bundle(origin_time: datetime) -> bytes:
    """A zip of K-NET files. No real station's code begins with SIM."""
    random, bundle = np.random.default_rng(1), io.BytesIO()
    with zipfile.ZipFile(bundle, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number, place in enumerate(STATION_PLACES, 1):
            lat, lon = place.nearby(0.3, random)
            ground = earthquake(number, ground_intensity(lat, lon), RECORD_S, RECORD_ONSET_S)
            step = round(ground.sample_hz / KNET_HZ)
            motion = Motion(KNET_HZ, {axis: trace[::step] for axis, trace in ground.gal.items()})
            start_time = origin_time - timedelta(seconds=RECORD_ONSET_S - 3)
            record = StationRecord(f"SIM{number:03}", lat, lon, start_time, motion)
            files = write_knet(record, origin_time=origin_time, **asdict(HYPOCENTRE))
            for name, content in files.items():
                archive.writestr(name, content)
    return bundle.getvalue()
