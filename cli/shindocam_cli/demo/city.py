"""Osaka in outline. Districts are roughly at their railway stations; all else is made up."""

import json
import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.random import Generator

from shindocam.formats.csv_writer import write_csv

KM_PER_DEGREE = 111.2
# How far the schematic areas reach beyond the outermost districts: not as far as the bay.
OUTSKIRTS_DEG = 0.017


@dataclass(frozen=True)
class Place:
    name: str
    japanese: str
    lat: float
    lon: float

    def nearby(self, within_km: float, random: Generator) -> tuple[float, float]:
        reach_deg = within_km / KM_PER_DEGREE * math.sqrt(random.random())
        bearing = random.uniform(0, math.tau)
        east_deg = reach_deg * math.sin(bearing) / math.cos(math.radians(self.lat))
        return round(self.lat + reach_deg * math.cos(bearing), 5), round(self.lon + east_deg, 5)


DISTRICTS = (
    Place("Namba", "難波", 34.667, 135.501),
    Place("Fuse", "布施", 34.664, 135.564),
    Place("Umeda", "梅田", 34.702, 135.498),
    Place("Tennoji", "天王寺", 34.647, 135.514),
    Place("Kyobashi", "京橋", 34.697, 135.534),
    Place("Suminodo", "住道", 34.707, 135.623),
    Place("Shin-Osaka", "新大阪", 34.734, 135.500),
    Place("Yao", "八尾", 34.629, 135.604),
    Place("Kujo", "九条", 34.674, 135.474),
    Place("Kadoma", "門真", 34.738, 135.583),
    Place("Nagai", "長居", 34.611, 135.513),
    Place("Suita", "吹田", 34.763, 135.524),
    Place("Hirano", "平野", 34.621, 135.549),
    Place("Aramoto", "荒本", 34.679, 135.605),
    Place("Toyonaka", "豊中", 34.787, 135.462),
    Place("Matsubara", "松原", 34.576, 135.557),
)
TOWNS_AROUND = (
    Place("Kobe", "神戸", 34.705, 135.195),
    Place("Takarazuka", "宝塚", 34.811, 135.341),
    Place("Takatsuki", "高槻", 34.851, 135.617),
    Place("Nara", "奈良", 34.684, 135.827),
    Place("Kawachinagano", "河内長野", 34.451, 135.573),
    Place("Sakai", "堺", 34.576, 135.487),
)
FACILITY_KINDS = ("hospital", "shelter", "fire station")


def boundaries_geojson() -> bytes:
    """Each district gets the land that is nearest to it. These are no real municipalities."""
    centres = shapely.MultiPoint([(district.lon, district.lat) for district in DISTRICTS])
    outline = centres.convex_hull.buffer(OUTSKIRTS_DEG, quad_segs=3)
    cells = shapely.voronoi_polygons(centres, extend_to=outline, ordered=True).geoms
    features = [
        {
            "type": "Feature",
            "properties": {
                "code": f"DEMO{number:02}",
                "name": f"{district.japanese} {district.name} (schematic)",
                "prefecture": "大阪 Osaka",
            },
            "geometry": (cell & outline).__geo_interface__,
        }
        for number, (district, cell) in enumerate(zip(DISTRICTS, cells, strict=True), 1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def facilities_csv() -> bytes:
    random = np.random.default_rng(0)
    places = [(district, kind) for district in DISTRICTS for kind in FACILITY_KINDS]
    rows = [
        (f"DEMO{number:02}", f"{place.name} {kind} (simulated)", kind, *place.nearby(1.2, random))
        for number, (place, kind) in enumerate(places, 1)
    ]
    return write_csv(("code", "name", "kind", "lat", "lon"), rows)
