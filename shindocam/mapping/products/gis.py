"""The map as a table, a raster and polygons."""

import io
import json
from collections.abc import Iterator
from itertools import pairwise
from typing import cast
from xml.etree.ElementTree import Element, SubElement, tostring

import contourpy
import numpy as np
import shapely
import tifffile

from shindocam.mapping.kriging.model import Indices
from shindocam.mapping.legends import CLASS_EDGES, LEGENDS
from shindocam.mapping.mesh import (
    COLUMNS_PER_DEGREE,
    ROWS_PER_DEGREE,
    code_of_cell,
    has_mesh_code,
)
from shindocam.mapping.products.publication import Publication
from shindocam.measures.intensity import CLASS_STARTS, CLASSES
from shindocam.motion import Floats

# About a tenth of a cell: it drops most vertices and moves no line visibly.
SIMPLIFIED_WITHIN_DEG = 0.0002
# GeoTIFF 1.0: the tags of the pixel's size, the corner and the keys, and GDAL's tag for names.
_PIXEL_SCALE, _TIE_POINT, _GEO_KEYS, _GDAL_METADATA = 33550, 33922, 34735, 42112
# A header, then: the model is geographic, a pixel is an area, and the datum is EPSG:4326.
_WGS84_KEYS = (1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326)
_OutlinesAndOffsets = tuple[list[Floats], list[Indices]]


def grid_csv(publication: Publication) -> Iterator[bytes]:
    yield (
        b"mesh_code,lat,lon,intensity,intensity_sigma,jma_class,"
        b"pga_gal,pga_log10_sigma,pgv_cm_s,pgv_log10_sigma\n"
    )
    line = "{},{:.6f},{:.6f},{:.3f},{:.3f},{},{:.4g},{:.3f},{:.4g},{:.3f}\n".format
    grid, extent = publication.grid, publication.grid.extent
    lats, lons = (axis.tolist() for axis in extent.centres)
    for row, lat in enumerate(lats):
        cells = grid.row(row)
        codes = [
            code_of_cell(extent.first_row + row, column) if has_mesh_code(lat, lon) else ""
            for column, lon in enumerate(lons, extent.first_column)
        ]
        columns = (
            cells.intensity,
            cells.intensity_sigma,
            np.array(CLASSES)[np.searchsorted(CLASS_EDGES, cells.intensity, "right")],
            cells.pga_gal,
            cells.pga_log10_sigma,
            cells.pgv_cm_s,
            cells.pgv_log10_sigma,
        )
        values = (column.tolist() for column in columns)
        yield "".join(map(line, codes, [lat] * len(lons), lons, *values)).encode()


def intensity_tif(publication: Publication) -> Iterator[bytes]:
    """Band 1 is JMA intensity and band 2 its sigma."""
    grid, names = publication.grid, ("intensity", "intensity_sigma")
    west, _, _, north = grid.extent.bounds
    metadata = Element("GDALMetadata")
    for key, value in publication.metadata.items():
        SubElement(metadata, "Item", name=key).text = str(value)
    for band, name in enumerate(names):
        item = SubElement(
            metadata, "Item", name="DESCRIPTION", sample=str(band), role="description"
        )
        item.text = f"jma_{name}"
    file = io.BytesIO()
    tifffile.imwrite(
        file,
        np.array([grid.layer(name)[::-1] for name in names], dtype=np.float32),
        photometric="minisblack",
        planarconfig="separate",
        compression="zlib",
        metadata=None,
        extratags=[
            (_PIXEL_SCALE, "d", 3, (1 / COLUMNS_PER_DEGREE, 1 / ROWS_PER_DEGREE, 0), True),
            (_TIE_POINT, "d", 6, (0, 0, 0, west, north, 0), True),
            (_GEO_KEYS, "H", len(_WGS84_KEYS), _WGS84_KEYS, True),
            (_GDAL_METADATA, "s", 0, tostring(metadata), True),
        ],
    )
    yield file.getvalue()


def contours_geojson(publication: Publication) -> Iterator[bytes]:
    """One feature for each class that occurs: the area that has it."""
    lats, lons = publication.grid.extent.centres
    # Values are whole thousandths, so none lies on an edge, where a ring would touch itself.
    edges = [-np.inf, *(edge - 0.0005 for edge in CLASS_EDGES), np.inf]
    contours = contourpy.contour_generator(
        lons, lats, publication.grid.layer("intensity"), fill_type="OuterOffset"
    )
    areas = {}
    for index, (low, high) in enumerate(pairwise(edges)):
        outlines, offsets = cast(_OutlinesAndOffsets, contours.filled(low, high))
        rings = [np.split(xy, starts[1:-1]) for xy, starts in zip(outlines, offsets, strict=True)]
        if rings:
            areas[index] = shapely.MultiPolygon([(outer, holes) for outer, *holes in rings])
    # Simplified together, so that neighbouring classes keep one border.
    simplified = shapely.coverage_simplify(list(areas.values()), SIMPLIFIED_WITHIN_DEG)
    features = [
        {
            "type": "Feature",
            "properties": {
                "jma_class": CLASSES[index],
                "min_intensity": CLASS_STARTS[index - 1] if index else None,
                "color": LEGENDS["intensity"].steps[index - 1].color if index else None,
            },
            "geometry": shapely.orient_polygons(
                shapely.transform(area, lambda xy: xy.round(7))
            ).__geo_interface__,
        }
        for index, area in zip(areas, simplified, strict=True)
    ]
    collection = {"type": "FeatureCollection", "metadata": publication.metadata}
    yield json.dumps(collection | {"features": features}, separators=(",", ":")).encode()
