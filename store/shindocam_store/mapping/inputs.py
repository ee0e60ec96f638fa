"""Everything that one build of a map reads, and its readings as estimates of the ground."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from functools import cached_property
from uuid import UUID

import numpy as np
from sqlalchemy.orm import Session

from shindocam.mapping.comparison import Station
from shindocam.mapping.floors import Allowance, floor_allowance
from shindocam.mapping.gains import Gain
from shindocam.mapping.grid import cells_of, centres_of
from shindocam.mapping.kriging.model import Indices
from shindocam.mapping.observations import Observations, observations
from shindocam.mapping.products.publication import EventFacts
from shindocam.mapping.setting import Setting
from shindocam_store.mapping.admission import Ruling, admits, decisions_on, rulings_on
from shindocam_store.mapping.gains import gains_before, with_setups_as_measured
from shindocam_store.mapping.ground import avs30_around
from shindocam_store.mapping.readings import Reading, hypocentre_of, readings_of
from shindocam_store.tables.base import now
from shindocam_store.tables.events import Event

# Sites that give their building the same label are in one building if they share a 1 km square.
LABEL_MESH_DIGITS = 8


@dataclass(frozen=True)
class MapInputs:
    read_at: datetime
    event: EventFacts
    setting: Setting
    readings: Sequence[Reading]
    rulings: Mapping[UUID, Ruling]
    admitted: Sequence[Reading]
    gains: Sequence[Gain]
    """Of each admitted reading."""

    @cached_property
    def observed(self) -> Observations:
        """The admitted readings less their gains and floors. Cameras stand mid-cell."""
        readings = self.admitted
        floors = [
            Allowance(0, 0) if each.station else floor_allowance(each.floor, each.storeys)
            for each in readings
        ]
        excess = np.add([each.excess for each in floors], [gain.offset for gain in self.gains])
        scale = 10 ** (-excess / 2)
        found = observations(
            [each.lat for each in readings],
            [each.lon for each in readings],
            np.subtract([each.intensity for each in readings], excess),
            [gain.sigma for gain in self.gains],
            is_station=[each.station is not None for each in readings],
            bound=[each.bound for each in readings],
            building_sigma=[each.sigma for each in floors],
            pga_gal=scale * [each.pga_gal or np.nan for each in readings],
            pgv_cm_s=scale * [each.pgv_cm_s or np.nan for each in readings],
            band_top_hz=[each.band_top_hz for each in readings],
            vouched=[each.id in self.rulings for each in readings],
        )
        # Nothing that is made from these can then give away where in its cell a shop is.
        cell_lat, cell_lon = centres_of(*cells_of(found.lat, found.lon))
        return replace(
            found,
            lat=np.where(found.is_station, found.lat, cell_lat),
            lon=np.where(found.is_station, found.lon, cell_lon),
            building=_joined_by_label(readings, found.building),
        )

    @property
    def stations(self) -> list[Station]:
        return [
            Station(
                str(row.id), row.code, row.name, row.intensity, row.pga_gal, row.pga_by_band or ()
            )
            for each in self.admitted
            if (row := each.station)
        ]

    @cached_property
    def sha256(self) -> str:
        """The same exactly when the map would be."""
        ids = [each.id for each in self.admitted]
        digest = hashlib.sha256(repr((self.event, self.stations, ids)).encode())
        for column in fields(self.observed):
            digest.update(getattr(self.observed, column.name).tobytes())
        for key, sheet in self.setting.avs30.sheets.items():
            digest.update(repr(key).encode() + sheet.tobytes())
        return digest.hexdigest()


def read_inputs(session: Session, event: Event) -> MapInputs:
    read_at, source = now(), hypocentre_of(event)
    readings = with_setups_as_measured(session, event, readings_of(session, event))
    rulings = rulings_on(readings, decisions_on(session, event.id))
    admitted = [each for each in readings if admits(rulings.get(each.id))]
    lat, lon = [each.lat for each in admitted], [each.lon for each in admitted]
    if source:
        lat, lon = [*lat, source.lat], [*lon, source.lon]
    return MapInputs(
        read_at=read_at,
        event=EventFacts(
            str(event.id), event.name or "", event.origin_time, source, event.simulated
        ),
        setting=Setting(source, avs30_around(session, lat, lon)),
        readings=readings,
        rulings=rulings,
        admitted=admitted,
        gains=gains_before(session, event, admitted),
    )


def _joined_by_label(readings: Sequence[Reading], lots: Indices) -> Indices:
    joined = np.arange(lots.max(initial=0) + 1)
    first_lots: dict[tuple[str, str], int] = {}
    for reading, lot in zip(readings, lots.tolist(), strict=True):
        if reading.building:
            label = reading.building.casefold(), reading.mesh_code[:LABEL_MESH_DIGITS]
            joined[lot] = first_lots.setdefault(label, lot)
    return joined[lots]
