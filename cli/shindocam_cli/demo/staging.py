"""Puts the simulated earthquake into the service, through the routes that its users call.

Each step first looks for its own result, so a demo that was stopped half-way carries on.
"""

import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import click
import cv2
import httpx

from shindocam_cli.demo import city, quake
from shindocam_cli.demo.accounts import Account
from shindocam_cli.demo.shops import Shop, shops
from shindocam_store.tables.accounts import Role

# Time enough for shopkeepers to have exported their clips.
STRUCK_AGO = timedelta(minutes=20)
REPORT_EVERY = 16
POLL_S, TIMEOUT_S = 1.0, 120.0


@dataclass(frozen=True)
class _User:
    client: httpx.Client
    account: Account

    def call(self, method: str, path: str, **content: Any) -> Any:
        headers = {"Authorization": f"Bearer {self.account.token}"}
        try:
            response = self.client.request(method, path, headers=headers, **content)
        except httpx.TransportError:
            raise click.ClickException("The service stopped answering: start again.") from None
        if not response.is_success:
            raise click.ClickException(f"The service refused {method} {path}: {response.text}")
        return response.json()

    def items(self, path: str) -> list[Any]:
        return list(self.call("GET", path, params={"limit": 1000})["items"])


def stage(address: str, accounts: Mapping[Role, Account], say: Callable[[str], None]) -> None:
    # The cores are the workers'.
    cv2.setNumThreads(1)
    with httpx.Client(base_url=f"{address}/api/v1", timeout=TIMEOUT_S, trust_env=False) as client:
        admin, operator = _User(client, accounts["admin"]), _User(client, accounts["operator"])
        event = _event(admin)
        sites = {site["name"]: site for site in operator.items("/sites")}
        if not sites:
            _import_city(admin, event)
            say("Stations, boundaries and facilities are in. Filming the shops...")
        network, clips = shops(), []
        for shop in network:
            site = sites.get(shop.name) or _register(shop, operator, admin)
            clips.append(_clip(shop, site["id"], event["id"], operator))
            if len(clips) % REPORT_EVERY == 0:
                say(f"{len(clips)} of {len(network)} clips uploaded.")
        done = sum(_finished(clip["id"], operator)["state"] == "done" for clip in clips)
        say(f"{done} of {len(network)} clips analysed. The demo is still at {address}")


def _event(admin: _User) -> Any:
    if staged := [event for event in admin.items("/events") if event["name"] == quake.NAME]:
        return staged[0]
    origin_time = (datetime.now(UTC) - STRUCK_AGO).replace(microsecond=0)
    facts = {"name": quake.NAME, "simulated": True, "origin_time": origin_time.isoformat()}
    return admin.call("POST", "/events", json=facts | asdict(quake.HYPOCENTRE))


def _import_city(admin: _User, event: Any) -> None:
    bundle = quake.station_bundle(datetime.fromisoformat(event["origin_time"]))
    for path, file in (
        ("/boundaries", ("schematic.geojson", city.boundaries_geojson())),
        ("/facilities", ("facilities.csv", city.facilities_csv())),
        (f"/events/{event['id']}/records", ("simulated.zip", bundle)),
    ):
        admin.call("POST", path, files={"file": file})


def _register(shop: Shop, operator: _User, admin: _User) -> Any:
    facts = {"name": shop.name, "lat": shop.lat, "lon": shop.lon, "floor": shop.floor}
    site = operator.call("POST", "/sites", json=facts | {"public": True})
    if shop.verified:
        admin.call("PUT", f"/sites/{site['id']}/review", json={"review_state": "verified"})
    return site


def _clip(shop: Shop, site_id: str, event_id: str, operator: _User) -> Any:
    cameras = operator.items(f"/sites/{site_id}/cameras")
    if cameras and (clips := operator.items(f"/cameras/{cameras[-1]['id']}/clips")):
        return clips[-1]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "simulated.mp4")
        new = {"name": "Shop floor", "profile": shop.film(path)}
        footage = {"file": (path.name, path.read_bytes())}
    camera = (
        cameras[-1] if cameras else operator.call("POST", f"/sites/{site_id}/cameras", json=new)
    )
    form = {"event_id": event_id}
    return operator.call("POST", f"/cameras/{camera['id']}/clips", files=footage, data=form)


def _finished(clip_id: str, operator: _User) -> Any:
    while (clip := operator.call("GET", f"/clips/{clip_id}"))["state"] in ("queued", "running"):
        time.sleep(POLL_S)
    return clip
