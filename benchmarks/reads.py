"""Reading a site's PGA, a point and a tile with 100,000 sites in PostGIS, beside 1,000 sites."""

import math
import re
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from uuid import UUID, uuid4

import numpy as np
import sqlalchemy as sa

from shindocam.mapping.mesh import cell_centre, mesh_code
from shindocam_store.callers import Caller
from shindocam_store.readings import site_readings
from shindocam_store.rebuilds import request_rebuild
from shindocam_store.sites import Area
from shindocam_store.tables.measurements import StoredMeasurement
from shindocam_store.tables.sites import Camera, Site
from tests.support.postgis import Cluster
from tests.support.service import Service, ok
from tests.support.waiting import wait_for

SIZES = (1_000, 100_000)
REQUESTS = 300
TILE_ZOOM = 12


class City:
    """A service with `count` measured sites in a 50 km square, and their map."""

    def __init__(self, service: Service, count: int) -> None:
        self.service, self.event = service, service.event()
        self.rng = np.random.default_rng(0)
        self.places = self.rng.uniform((34.5, 135.3), (34.95, 135.85), (count, 2)).tolist()
        self.site_ids = [uuid4() for _ in self.places]
        self._fill()
        maps = f"/events/{self.event['id']}/maps"
        wait_for(lambda: not ok(service.public.get(maps))["pending"], timeout_s=1800, every_s=1)

    def _fill(self) -> None:
        camera = self.service.camera()
        first = UUID(self.service.measure(camera, self.event))
        with self.service.transaction() as session:

            def like(table: type, row_id: UUID) -> dict[str, object]:
                columns = [c for c in table.__table__.c if c.computed is None]
                return session.execute(sa.select(*columns).filter_by(id=row_id)).one()._asdict()

            site, lens = like(Site, UUID(camera["site_id"])), like(Camera, UUID(camera["id"]))
            reading, rows = like(StoredMeasurement, first), defaultdict(list)
            for site_id, (lat, lon) in zip(self.site_ids, self.places, strict=True):
                code = mesh_code(lat, lon)
                place = {"id": site_id, "lat": lat, "lon": lon, "mesh_code": code}
                place["cell_lat"], place["cell_lon"] = cell_centre(code)
                rows[Site].append(site | place)
                ids = {"id": site_id, "site_id": site_id}
                rows[Camera].append(lens | ids)
                own = {"camera_id": site_id, "fingerprint": site_id.hex}
                own["intensity"] = self.rng.normal(5, 0.3)
                rows[StoredMeasurement].append(reading | ids | own)
            for table, values in rows.items():
                session.execute(sa.insert(table), values)
                session.execute(sa.text(f"ANALYZE {table.__tablename__}"))
            request_rebuild(session, UUID(self.event["id"]))

    def addresses(self) -> dict[str, str]:
        pick = self.rng.integers(len(self.places))
        (lat, lon), event = self.places[pick], f"/events/{self.event['id']}"
        site = f"/sites/{self.site_ids[pick]}"
        x = int((lon + 180) / 360 * 2**TILE_ZOOM)
        y = int((1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2 * 2**TILE_ZOOM)
        return {
            "a site's PGA": f"{site}/measurements?event_id={self.event['id']}",
            "sites within 50 m": f"{event}/sites?lat={lat}&lon={lon}&radius_km=0.05",
            "a point": f"{event}/point?lat={lat}&lon={lon}",
            "a tile": f"{event}/tiles/intensity/{TILE_ZOOM}/{x}/{y}.png",
        }

    def plans(self) -> list[str]:
        """The scans that EXPLAIN shows for the two reads that reach the sites."""
        statements = []
        with self.service.transaction() as session:
            connection = session.connection()

            @sa.event.listens_for(connection, "before_cursor_execute")
            def note(_connection, _cursor, statement, parameters, *_):
                statements.append((statement, parameters))

            event_id, circle = UUID(self.event["id"]), Area(circle=(*self.places[0], 0.05))
            of_site = {"site_id": self.site_ids[0], "event_id": event_id}
            session.execute(sa.select(StoredMeasurement).filter_by(**of_site))
            site_readings(session, event_id, Caller(), circle, None, None, 10_000)
            plans = [
                " ".join(connection.exec_driver_sql(f"EXPLAIN {text}", values).scalars())
                for text, values in list(statements)
            ]
        return [", ".join(re.findall(r"\w+ (?:Only )?Scan (?:using|on) \w+", p)) for p in plans]


def main(folder: Path, cluster: Cluster) -> None:
    with ExitStack() as stack:
        services = [Service(folder / str(n), database_url=cluster.new_database()) for n in SIZES]
        cities = [City(stack.enter_context(s), n) for s, n in zip(services, SIZES, strict=True)]
        times_ms = defaultdict(lambda: ([], []))
        # Turn and turn about, so that both meet the same machine.
        for _ in range(REQUESTS):
            for size, city in enumerate(cities):
                for name, address in city.addresses().items():
                    started = time.perf_counter()
                    city.service.admin.get(address).raise_for_status()
                    times_ms[name][size].append(1000 * (time.perf_counter() - started))
        print(f"{'p95, ms':20}{SIZES[0]:>9,}{SIZES[1]:>9,}    ratio")
        for name, pair in times_ms.items():
            few_ms, many_ms = np.percentile(pair, 95, axis=1)
            print(f"{name:20}{few_ms:9.1f}{many_ms:9.1f}{many_ms / few_ms:9.2f}")
        print(*cities[1].plans(), sep="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, Cluster() as postgis:
        main(Path(scratch), postgis)
