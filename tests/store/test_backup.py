import json
from zipfile import ZipFile

import pytest

from shindocam.errors import InputError
from shindocam.simulation import earthquake
from shindocam_store import footage
from shindocam_store.backup import export_backup, import_backup
from shindocam_store.database import engine, migrate
from tests.support.rows import new_camera, new_clip
from tests.support.service import Service, environment_of, ok, using
from tests.support.waiting import wait_for


def contents(path):
    """Rows in any order, since the two databases sort text differently."""
    with ZipFile(path) as archive:
        return {name: sorted(archive.read(name).splitlines()) for name in archive.namelist()}


def test_a_running_service_moves_to_postgis_and_back_whole(
    services, postgis, shaken_clip, tmp_path
):
    old = services("sqlite")
    event, camera = old.event(), old.camera(profile=shaken_clip.profile, name='薬局 "A"\\')
    clip = old.finished(old.upload(camera, shaken_clip.path, event_id=event["id"]))
    old.measure(old.camera(lat=34.7), event, waveform=earthquake(seed=2, intensity=4, duration_s=5))
    wait_for(lambda: old.public.get(f"/events/{event['id']}/point?lat=34.8&lon=135.56").is_success)
    with using(old.environment):
        export_backup(tmp_path / "0.zip")
    assert (tmp_path / "0.zip").stat().st_mode & 0o077 == 0

    url = postgis.new_database()
    for step, database_url in enumerate((url, None), start=1):
        with using(environment_of(data=tmp_path / f"data{step}", database_url=database_url)):
            migrate()
            import_backup(tmp_path / f"{step - 1}.zip")
            export_backup(tmp_path / f"{step}.zip")
            engine().dispose()
        assert contents(tmp_path / f"{step}.zip") == contents(tmp_path / "0.zip")

    with Service(tmp_path / "data1", database_url=url) as new:
        same_token = new.client_for(old.admin.headers["Authorization"].split()[1])
        for address in (
            f"/clips/{clip['id']}",
            f"/clips/{clip['id']}/still",
            f"/measurements/{clip['measurement']['id']}/waveform",
            f"/events/{event['id']}/point?lat=34.8&lon=135.56&version=1",
        ):
            assert (
                same_token.get(address).raise_for_status().content == old.admin.get(address).content
            )
        near = {"lat": 34.8, "lon": 135.56, "radius_km": 1}
        assert len(ok(same_token.get(f"/events/{event['id']}/sites", params=near))["features"]) == 1


def test_data_are_never_overwritten(store, tmp_path):
    new_camera()
    export_backup(tmp_path / "backup.zip")
    with pytest.raises(InputError, match="already holds data"):
        import_backup(tmp_path / "backup.zip")


def test_a_cut_or_newer_backup_is_refused(tmp_path):
    with ZipFile(tmp_path / "newer.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps({"format": 2}))
    (tmp_path / "cut.zip").write_bytes((tmp_path / "newer.zip").read_bytes()[:40])
    with using(environment_of(data=tmp_path / "data")):
        with pytest.raises(InputError, match="newer Shindocam"):
            import_backup(tmp_path / "newer.zip")
        with pytest.raises(InputError, match="not a whole"):
            import_backup(tmp_path / "cut.zip")


def test_a_mistyped_data_folder_does_not_give_an_empty_backup(tmp_path):
    with using(environment_of(data=tmp_path / "typo")), pytest.raises(InputError, match="--data"):
        export_backup(tmp_path / "backup.zip")


def test_a_file_that_no_row_cites_stays_out_of_the_backup(store, tmp_path):
    clip = new_clip(new_camera())
    footage.store([b"an upload that has not been committed"])
    export_backup(tmp_path / "backup.zip")
    kept = [name for name in contents(tmp_path / "backup.zip") if name.startswith("files/")]
    assert kept == [f"files/{clip.footage_key}"]
