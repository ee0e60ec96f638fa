import pytest

from tests.support.service import ok


def test_an_uploaded_clip_becomes_its_sites_reading(service, shaken_clip):
    event, camera = service.event(), service.camera(profile=shaken_clip.profile)

    clip = service.finished(service.upload(camera, shaken_clip.path, event_id=event["id"]))

    assert (clip["state"], clip["progress"], clip["error"]) == ("done", 1, None)
    assert clip["measurement"]["intensity"] == pytest.approx(shaken_clip.intensity, abs=0.2)
    (site,) = ok(service.admin.get(f"/events/{event['id']}/sites"))["features"]
    assert site["geometry"]["coordinates"] == [135.56, 34.8]
    assert site["properties"]["pga_gal"] == pytest.approx(shaken_clip.pga_gal, rel=0.25)
    assert site["properties"]["site_id"] == camera["site_id"]
