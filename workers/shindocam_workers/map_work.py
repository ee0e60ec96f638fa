"""Builds one version of an event's map, publishes it, and learns the cameras' gains from it."""

import math
import zlib
from collections import Counter
from collections.abc import Iterator
from uuid import UUID

import numpy as np
from pydantic import TypeAdapter

from shindocam.mapping.comparison import compare
from shindocam.mapping.conditioning import IntensityField, condition
from shindocam.mapping.extent import extent_of
from shindocam.mapping.gains import gather_evidence
from shindocam.mapping.grid import Grid
from shindocam.mapping.gridding import grid_of
from shindocam.mapping.products.publication import CAMERA_NETWORK, Listed
from shindocam_store import maps, rebuilds, webhooks
from shindocam_store.database import transaction
from shindocam_store.mapping import review
from shindocam_store.mapping.gains import replace_estimates
from shindocam_store.mapping.inputs import MapInputs, read_inputs
from shindocam_store.measurements import mark_mapped
from shindocam_store.tables.events import Event
from shindocam_store.tables.maps import MapVersion

_OUTLIERS = TypeAdapter(dict[UUID, review.Outlier])


def build(claim: rebuilds.Claim) -> None:
    with transaction() as session:
        event = session.get(Event, claim.event_id)
        if event is None:
            return
        inputs = read_inputs(session, event)
        latest = maps.find_version(session, event.id)
        outliers = latest.outliers if latest else {}

    # A version is made only if it would differ, so unverified sites cannot even add one.
    version = grid = None
    if latest.inputs_sha256 != inputs.sha256 if latest else inputs.admitted:
        version, grid = _new_version(inputs, latest.version + 1 if latest else 1)
        outliers = version.outliers
    elif latest and latest.bounds:
        grid = maps.ShakingMap(latest.id, latest.version).grid

    with transaction() as session:
        if not rebuilds.renew(session, claim):
            return
        if version:
            session.add(version)
        if version and grid:
            webhooks.map_published(session, claim.event_id, version.version, grid)
        set_aside = _OUTLIERS.validate_python(outliers)
        review.replace_entries(
            session, claim.event_id, inputs.readings, inputs.rulings, set_aside, grid
        )
    # Apart, since an analysis locks its measurement first and the rebuild's row second.
    with transaction() as session:
        mark_mapped(session, claim.event_id, inputs.read_at)
        overtaken = rebuilds.is_overtaken(session, claim)
    # The next map matters more, and its build will learn from more.
    if not overtaken:
        _learn_gains(claim, inputs)


def _new_version(inputs: MapInputs, number: int) -> tuple[MapVersion, Grid | None]:
    field = condition(inputs.setting, inputs.observed)
    grid = grid_of(field, extent_of(field)) if inputs.admitted else None
    strongest = grid.strongest() if grid else None
    used, is_station = ~field.set_aside, field.observed.is_station
    listing = list(_listing(inputs, field))
    version = MapVersion(
        event_id=UUID(inputs.event.id),
        version=number,
        inputs_sha256=inputs.sha256,
        event=maps.EVENT_FACTS.dump_python(inputs.event, mode="json"),
        stations=int(np.sum(used & is_station)),
        cameras=int(np.sum(used & ~is_station)),
        set_aside=int(np.sum(~used)),
        bounds=list(grid.extent.bounds) if grid else None,
        max_intensity=float(strongest.intensity) if strongest else None,
        max_intensity_sigma=float(strongest.intensity_sigma) if strongest else None,
        outliers=_OUTLIERS.dump_python(_outliers(inputs, field), mode="json"),
        grid_npz=grid.to_bytes() if grid else None,
        listing_json_zlib=zlib.compress(maps.LISTING.dump_json(listing)),
        comparison_json=compare(field, inputs.stations).model_dump_json().encode(),
    )
    return version, grid


def _outliers(inputs: MapInputs, field: IntensityField) -> dict[UUID, review.Outlier]:
    return {
        inputs.admitted[index].id: review.Outlier(
            field.reason_set_aside(index),
            float(field.observed.intensity[index]),
            float(field.from_others.mean[index]),
            math.sqrt(field.from_others.variance[index]),
        )
        for index in np.flatnonzero(field.set_aside).tolist()
    }


def _listing(inputs: MapInputs, field: IntensityField) -> Iterator[Listed]:
    """A camera's code is its cell's and a count, so it does not follow the camera about."""
    observed = field.observed
    in_cell: Counter[str] = Counter()
    for index, reading in enumerate(inputs.admitted):
        station, cell = reading.station, reading.mesh_code
        in_cell[cell] += 1
        yield Listed(
            is_station=station is not None,
            network=station.network if station else CAMERA_NETWORK,
            code=station.code if station else f"{cell}-{in_cell[cell]}",
            name=station.name if station else f"Camera in cell {cell}",
            lat=round(float(observed.lat[index]), 6),
            lon=round(float(observed.lon[index]), 6),
            intensity=station.intensity if station else round(float(observed.intensity[index]), 3),
            intensity_sigma=round(
                math.hypot(observed.sigma[index], observed.building_sigma[index]), 3
            ),
            bound=reading.bound,
            pga_gal=reading.pga_gal and float(observed.pga_gal[index]),
            pgv_cm_s=reading.pgv_cm_s and float(observed.pgv_cm_s[index]),
            set_aside=bool(field.set_aside[index]),
        )


def _learn_gains(claim: rebuilds.Claim, inputs: MapInputs) -> None:
    offsets = np.array([gain.offset for gain in inputs.gains])
    evidence = gather_evidence(inputs.setting, inputs.observed, offsets)
    with transaction() as session:
        if rebuilds.renew(session, claim):
            replace_estimates(
                session, claim.event_id, inputs.admitted, inputs.gains, inputs.observed, evidence
            )
