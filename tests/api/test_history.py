import pytest

from tests.support.maps import import_stations, settled
from tests.support.service import ok


def test_a_camera_learns_its_gain_from_earlier_events_only_and_only_once(service):
    later, earlier = service.event(magnitude=5.5), service.event(magnitude=5.5)
    camera = service.camera()
    path = f"/sites/{camera['site_id']}/history"
    for event in (earlier, later):
        import_stations(service, event, 4.2)
        service.measure(camera, event, 5.0, intensity_sigma=0.6)
        settled(service, event)
    history = ok(service.admin.get(path))
    second, first = history["events"]
    assert (first["gain_offset"], first["ground_intensity"]) == (0, 5.0)
    assert second["intensity"] == 5.0
    assert 4.3 < second["ground_intensity"] < 4.55
    assert second["ground_sigma"] < first["ground_sigma"] - 0.2
    assert history["cameras"][0]["events"] == 2

    # Renaming the site has both maps built again.
    versions = settled(service, later)
    ok(service.admin.patch(f"/sites/{camera['site_id']}", json={"name": "Renamed"}))
    settled(service, earlier)
    assert settled(service, later) == versions
    assert ok(service.admin.get(path)) == history
    assert service.client("operator").get(path).status_code == 404


def test_a_new_profile_starts_the_gain_afresh(service):
    later, earlier = service.event(magnitude=5.5), service.event(magnitude=5.5)
    camera = service.camera()
    import_stations(service, earlier, 4.2)
    service.measure(camera, earlier, 5.0, intensity_sigma=0.6)
    settled(service, earlier)
    ok(service.admin.patch(f"/cameras/{camera['id']}", json={"profile": {"mount": {"arm_m": 0.1}}}))
    service.measure(camera, later, 4.2, intensity_sigma=0.3)
    settled(service, later)
    newest = ok(service.admin.get(f"/sites/{camera['site_id']}/history"))["events"][0]
    assert newest["ground_intensity"] == pytest.approx(4.2)


def test_a_lasting_fall_in_frequency_is_flagged_to_the_owner(service):
    owner = service.client("operator")
    camera = service.camera(owner)
    events = [service.event() for _ in range(5)][::-1]
    flagged = []
    for event, dominant_hz in zip(events, (3.0, 3.1, 2.9, 2.0, 2.1), strict=True):
        service.measure(camera, event, dominant_hz=dominant_hz)
        flagged.append(ok(owner.get(f"/sites/{camera['site_id']}/history"))["flags"])
    assert flagged[:4] == [[]] * 4
    assert "2.0 Hz instead of 3.0 Hz" in flagged[4][0]["message"]
