"""Each product's name, type and writer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from shindocam.mapping.products.gis import contours_geojson, grid_csv, intensity_tif
from shindocam.mapping.products.publication import Publication
from shindocam.mapping.products.shakemap import cameras_xml, grid_xml, stationlist_json

ProductName = Literal[
    "grid.csv",
    "grid.xml",
    "intensity.tif",
    "contours.geojson",
    "stationlist.json",
    "cameras_dat.xml",
]


@dataclass(frozen=True)
class Product:
    media_type: str
    write: Callable[[Publication], Iterator[bytes]]


PRODUCTS: dict[ProductName, Product] = {
    "grid.csv": Product("text/csv", grid_csv),
    "grid.xml": Product("application/xml", grid_xml),
    "intensity.tif": Product("image/tiff", intensity_tif),
    "contours.geojson": Product("application/geo+json", contours_geojson),
    "stationlist.json": Product("application/json", stationlist_json),
    # ShakeMap reads the files in an event's folder whose names end in _dat.xml.
    "cameras_dat.xml": Product("application/xml", cameras_xml),
}
