"""The map and its observations in the formats of USGS ShakeMap.

There, "intensity" and MMI mean Mercalli and accelerations are in %g. JMA values go only into fields
that say JMA.
"""

import json
import re
from collections.abc import Iterator
from datetime import UTC
from importlib.metadata import version
from xml.sax.saxutils import quoteattr

import numpy as np

from shindocam.mapping.mesh import COLUMNS_PER_DEGREE, ROWS_PER_DEGREE
from shindocam.mapping.observations import Bound
from shindocam.mapping.products.publication import Listed, Publication
from shindocam.measures.intensity import jma_class
from shindocam.motion import GRAVITY_GAL, Floats

PERCENT_G_PER_GAL = 100 / GRAVITY_GAL
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FIELDS = {
    "LON": "dd",
    "LAT": "dd",
    "PGA": "pctg",
    "PGV": "cms",
    "MMI": "intensity",
    "STDPGA": "ln(pctg)",
    "STDPGV": "ln(cms)",
    "JMA_INTENSITY": "jma",
    "STDJMA": "jma",
}


def mercalli_of_log_pgv(log_pgv: Floats) -> Floats:
    """Worden and others (2012), as implemented in ShakeMap."""
    return np.clip(np.where(log_pgv < 0.53, 3.78 + 1.47 * log_pgv, 2.89 + 3.16 * log_pgv), 1, 10)


def grid_xml(publication: Publication) -> Iterator[bytes]:
    """Rows run from the north-west corner, eastwards first."""
    yield "".join([_DECLARATION, *_grid_header(publication), "<grid_data>\n"]).encode()
    line = "{:.6f} {:.6f} {:.4g} {:.4g} {:.2f} {:.2f} {:.2f} {:.3f} {:.3f}\n".format
    lats, lons = publication.grid.extent.centres
    for row in reversed(range(len(lats))):
        cells = publication.grid.row(row)
        columns = (
            lons,
            np.full_like(lons, lats[row]),
            cells.pga_gal * PERCENT_G_PER_GAL,
            cells.pgv_cm_s,
            mercalli_of_log_pgv(cells.log10_pgv),
            cells.pga_log10_sigma * np.log(10),
            cells.pgv_log10_sigma * np.log(10),
            cells.intensity,
            cells.intensity_sigma,
        )
        yield "".join(map(line, *(column.tolist() for column in columns))).encode()
    yield b"</grid_data>\n</shakemap_grid>\n"


def _grid_header(publication: Publication) -> Iterator[str]:
    event, source = publication.event, publication.event.hypocentre
    lats, lons = publication.grid.extent.centres
    yield _tag(
        "shakemap_grid",
        end=">",
        xmlns="http://earthquake.usgs.gov/eqcenter/shakemap",
        **{
            "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
            "xsi:schemaLocation": "http://earthquake.usgs.gov "
            "http://earthquake.usgs.gov/eqcenter/shakemap/xml/schemas/shakemap.xsd",
        },
        event_id=event.id,
        shakemap_id=event.id,
        shakemap_version=publication.version,
        code_version=version("shindocam"),
        process_timestamp=f"{publication.created_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
        shakemap_originator="shindocam",
        map_status="RELEASED",
        shakemap_event_type="SCENARIO" if event.simulated else "ACTUAL",
    )
    yield _tag(
        "event",
        event_id=event.id,
        magnitude=source and source.magnitude,
        depth=source and source.depth_km,
        lat=source and source.lat,
        lon=source and source.lon,
        event_timestamp=f"{event.origin_time.astimezone(UTC):%Y-%m-%dT%H:%M:%S}UTC",
        event_network="shindocam",
        event_description=event.name,
    )
    yield _tag(
        "grid_specification",
        lon_min=f"{lons[0]:.7f}",
        lat_min=f"{lats[0]:.7f}",
        lon_max=f"{lons[-1]:.7f}",
        lat_max=f"{lats[-1]:.7f}",
        nominal_lon_spacing=f"{1 / COLUMNS_PER_DEGREE:.9f}",
        nominal_lat_spacing=f"{1 / ROWS_PER_DEGREE:.9f}",
        nlon=len(lons),
        nlat=len(lats),
    )
    used = [each for each in publication.listing if not each.set_aside]
    # −1 is ShakeMap's mark for a scatter that it does not state. The grid has each cell's own.
    for name, count in (
        ("pga", sum(each.pga_gal is not None for each in used)),
        ("pgv", sum(each.pgv_cm_s is not None for each in used)),
        ("mi", 0),
    ):
        yield _tag("event_specific_uncertainty", name=name, value="-1.000000", numsta=count)
    for index, (name, units) in enumerate(_FIELDS.items(), 1):
        yield _tag("grid_field", index=index, name=name, units=units)


def cameras_xml(publication: Publication) -> Iterator[bytes]:
    """The sound cameras' ground peaks, as an input file for ShakeMap."""
    created = round(publication.created_at.timestamp())
    head = _tag("stationlist", end=">", created=created)
    yield f'{_DECLARATION}<shakemap-data code_version="4.0">\n{head}'.encode()
    for each in publication.listing:
        if each.is_station or each.set_aside or not (peaks := _peaks(each)):
            continue
        station = _tag(
            "station",
            end=">",
            code=each.code,
            name=each.name,
            insttype="Security camera",
            lat=each.lat,
            lon=each.lon,
            source="Shindocam",
            netid=each.network,
            commtype="DIG",
            loc="",
        )
        amplitudes = "".join(
            _tag(name, value=value, flag="0", ln_stddev=each.peak_ln_sigma)
            for name, value, _ in peaks
        )
        yield f'{station}<comp name="H1">\n{amplitudes}</comp>\n</station>\n'.encode()
    yield b"</stationlist>\n</shakemap-data>\n"


def stationlist_json(publication: Publication) -> Iterator[bytes]:
    metadata = json.dumps(publication.metadata)
    yield f'{{"type":"FeatureCollection","metadata":{metadata},"features":['.encode()
    for index, each in enumerate(publication.listing):
        feature = json.dumps(_feature(each), separators=(",", ":"), allow_nan=False)
        yield f"{',' if index else ''}\n{feature}".encode()
    yield b"\n]}\n"


def _feature(each: Listed) -> dict[str, object]:
    flag, peaks = "Outlier" if each.set_aside else "0", _peaks(each)
    amplitudes = [
        {"name": name, "value": value, "units": units, "flag": flag, "ln_sigma": each.peak_ln_sigma}
        for name, value, units in peaks
    ]
    is_value = each.intensity is not None and each.bound == Bound.NONE
    return {
        "type": "Feature",
        "id": f"{each.network}.{each.code}",
        "geometry": {"type": "Point", "coordinates": [each.lon, each.lat]},
        "properties": {
            "code": each.code,
            "name": each.name,
            "network": each.network,
            "source": each.network,
            "station_type": "seismic",
            "instrumentType": "Seismometer" if each.is_station else "Security camera",
            "commType": "DIG",
            "location": "",
            "pga": None,
            "pgv": None,
            **{name: value for name, value, _ in peaks},
            "channels": [{"name": "H1", "amplitudes": amplitudes}] if peaks else [],
            "jma_intensity": each.intensity if is_value else None,
            "jma_intensity_sigma": each.intensity_sigma if is_value else None,
            "jma_intensity_at_least": each.intensity if each.bound == Bound.AT_LEAST else None,
            "jma_intensity_at_most": each.intensity if each.bound == Bound.AT_MOST else None,
            "jma_class": jma_class(each.intensity or 0) if is_value else None,
            "set_aside": each.set_aside,
        },
    }


def _peaks(each: Listed) -> list[tuple[str, float, str]]:
    """Names, values and units. ShakeMap has no way to say that a peak is only a bound."""
    known = (("pga", each.pga_gal, PERCENT_G_PER_GAL, "%g"), ("pgv", each.pgv_cm_s, 1, "cm/s"))
    return [
        (name, round(value * factor, 4), units)
        for name, value, factor, units in known
        if value and each.bound == Bound.NONE
    ]


def _tag(tag: str, /, end: str = " />", **attributes: object) -> str:
    pairs = (
        f" {name}={quoteattr(_NOT_XML.sub('', str(value)))}"
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{''.join(pairs)}{end}\n"
