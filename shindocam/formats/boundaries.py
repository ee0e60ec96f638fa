"""Municipal boundaries from GeoJSON, with MLIT's N03 properties or plain ones."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import shapely

from shindocam.errors import InputError
from shindocam.formats.documents import JsonShape, parse_json, shaped
from shindocam.formats.files import MEGABYTE, check_size
from shindocam.formats.positions import check_position
from shindocam.formats.text import decode, tidy

# A prefecture at MLIT's full detail, or the whole country simplified.
MAX_BOUNDARY_BYTES = 64 * MEGABYTE
# Japan has about 1,900 municipalities and wards.
MAX_AREAS = 10_000
MAX_NAME_CHARACTERS = 100


@dataclass(frozen=True)
class Area:
    code: str
    name: str
    prefecture: str
    outline: shapely.MultiPolygon
    """Valid, in degrees of longitude and latitude."""


class _Collection(JsonShape):
    features: list[Any]


class _Geometry(JsonShape):
    type: Literal["Polygon", "MultiPolygon"]
    coordinates: list[list[Any]]


class _Feature(JsonShape):
    geometry: _Geometry | None
    properties: dict[str, Any] | None = None


def read_boundaries(data: bytes, source: str) -> list[Area]:
    """Features that share a code, as a municipality's islands do, become one area."""
    check_size(len(data), MAX_BOUNDARY_BYTES, source)
    document = parse_json(decode(data, source), source)
    is_feature = isinstance(document, dict) and document.get("type") == "Feature"
    features = [document] if is_feature else shaped(_Collection, document, source).features
    names: dict[str, tuple[str, str]] = {}
    polygons: defaultdict[str, list[shapely.Geometry]] = defaultdict(list)
    for number, value in enumerate(features, start=1):
        where = f"{source}, feature {number}"
        feature = shaped(_Feature, value, where)
        # Simplifying leaves the smallest islands with no geometry.
        if feature.geometry:
            code, name, prefecture = _identity(feature.properties or {}, where)
            names.setdefault(code, (name, prefecture))
            polygons[code] += _polygons(feature.geometry, where)
        if len(names) > MAX_AREAS:
            raise InputError("too_many_rows", f"{source} has over {MAX_AREAS:,} areas; split it.")
    areas = [Area(code, *names[code], _joined(parts)) for code, parts in polygons.items()]
    if not (areas := [area for area in areas if not area.outline.is_empty]):
        raise InputError("no_polygons", f"{source} holds no polygon; export the boundaries again.")
    return areas


def _identity(properties: dict[str, Any], where: str) -> tuple[str, str, str]:
    said = {
        key.strip().lower(): tidy(str(value))
        for key, value in properties.items()
        if isinstance(value, str | int)
    }

    def first(*keys: str) -> str:
        return next((said[key] for key in keys if said.get(key)), "")

    # N03_003 is a district, which is left out, or the city that a ward belongs to.
    city = first("n03_003") if first("n03_003").endswith("市") else ""
    name = city + first("n03_004") + first("n03_005") or first("name", "市区町村名", "名称")
    prefecture = first("n03_001", "prefecture", "都道府県名", "都道府県")
    code = first("n03_007", "code", "行政区域コード", "市区町村コード") or prefecture + name
    if not name:
        raise InputError("unnamed_area", f'{where} has no name; give it a "name" property.')
    if max(map(len, (code, name, prefecture))) > MAX_NAME_CHARACTERS:
        raise InputError(
            "text_too_long",
            f"{where}: a name is longer than {MAX_NAME_CHARACTERS} characters; shorten it.",
        )
    return code, name, prefecture


def _polygons(geometry: _Geometry, where: str) -> list[shapely.Geometry]:
    polygons = [geometry.coordinates] if geometry.type == "Polygon" else geometry.coordinates
    outlines = [[_ring(ring, where) for ring in rings] for rings in polygons if rings]
    return [
        shapely.make_valid(shapely.Polygon(shell, holes), method="structure", keep_collapsed=False)
        for shell, *holes in outlines
    ]


def _ring(positions: object, where: str) -> shapely.LinearRing:
    try:
        ring = np.array(positions, dtype=np.float64)
    except (ValueError, TypeError, OverflowError):
        ring = np.empty(0)
    if ring.ndim != 2 or ring.shape[0] < 4 or ring.shape[1] < 2:
        raise InputError(
            "bad_ring", f"{where}: each ring must be a list of four or more [lon, lat] positions."
        )
    for lon, lat in ring[~(np.abs(ring[:, :2]) <= (180, 90)).all(axis=1), :2]:
        if 360 < max(abs(lon), abs(lat)) < np.inf:
            raise InputError(
                "projected_coordinates",
                f"{where}: [{lon:g}, {lat:g}] is not in degrees; export it in EPSG:4326.",
            )
        check_position(lat, lon, where)
    # A centimetre. Finer digits are noise, on which the geometry's arithmetic can fail.
    return shapely.LinearRing(ring[:, :2].round(7))


def _joined(polygons: list[shapely.Geometry]) -> shapely.MultiPolygon:
    parts = shapely.get_parts(shapely.union_all(polygons))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon)])
