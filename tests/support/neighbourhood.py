"""A small town's files, as an agency would bring them."""

import json

from tests.support.service import ok
from tests.support.waiting import wait_for

# Far from where other tests put their boundaries.
LAT, LON = 33.56, 133.53
HYPOCENTRE = {"lat": LAT + 0.05, "lon": LON, "depth_km": 10, "magnitude": 5.5}
STATIONS = (
    "station,name,lat,lon,intensity\n"
    f"WEB001,Harbour,{LAT},{LON - 0.03:.2f},4.6\n"
    f"WEB002,School,{LAT},{LON + 0.03:.2f},5.2\n"
    f"WEB003,Hill,{LAT + 0.03:.2f},{LON},4.8\n"
).encode()


def _ward(code, name, west, east):
    south, north = LAT - 0.01, LAT + 0.01
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {
        "type": "Feature",
        "properties": {"code": code, "name": name},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }


WARDS = json.dumps(
    {
        "type": "FeatureCollection",
        "features": [
            _ward("39901", "West Ward", LON - 0.04, LON - 0.02),
            _ward("39902", "<b>East Ward</b>", LON + 0.02, LON + 0.04),
        ],
    }
).encode()


def as_file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def newest_map(service, event):
    """Once nothing is left to build."""

    def read():
        maps = ok(service.public.get(f"/events/{event['id']}/maps"))
        return not maps["pending"] and maps["items"] and maps["items"][0]

    return wait_for(read)
