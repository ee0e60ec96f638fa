import sqlalchemy as sa
from obspy.geodetics import gps2dist_azimuth

from shindocam_store.database import transaction
from shindocam_store.spatial import within_radius
from shindocam_store.tables.sites import Site
from tests.support.rows import new_camera

OSAKA, KOBE, TOKYO = (34.70, 135.50), (34.69, 135.20), (35.68, 139.77)


def test_a_radius_agrees_with_obspys_distance_on_the_ellipsoid(store):
    for place in (OSAKA, KOBE, TOKYO):
        new_camera(*place)

    def count_within(radius_km):
        with transaction() as session:
            near = within_radius(session, Site, *OSAKA, radius_km)
            return session.scalar(sa.select(sa.func.count()).where(near))

    for count, place in enumerate((KOBE, TOKYO), start=1):
        distance_km = gps2dist_azimuth(*OSAKA, *place)[0] / 1000
        # A sphere is good to half a percent.
        assert count_within(distance_km * 0.995) == count
        assert count_within(distance_km * 1.005) == count + 1
