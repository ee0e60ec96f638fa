"""Web Mercator tiles of a map."""

import io

import numpy as np
from PIL import Image

from shindocam.mapping.grid import Estimates, Grid
from shindocam.mapping.legends import LEGENDS, LayerName
from shindocam.motion import Floats

TILE_PX = 256
DEEPEST_ZOOM = 22


def tile_png(grid: Grid, layer: LayerName, zoom: int, x: int, y: int) -> bytes:
    """Each pixel has the colour of the cell under its middle, and is clear outside the map."""
    pixels = (np.arange(TILE_PX) + 0.5) / TILE_PX
    lon = (x + pixels) / 2**zoom * 360 - 180
    lat = np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * (y + pixels) / 2**zoom))))
    values = _values(grid.at(lat[:, None], lon), layer)
    steps = LEGENDS[layer].steps
    indices = np.searchsorted([step.at_least for step in steps], values, "right")
    image = Image.fromarray(np.where(np.isnan(values), 0, indices).astype(np.uint8))
    image.putpalette(bytes(3) + bytes.fromhex("".join(step.color[1:] for step in steps)))
    file = io.BytesIO()
    image.save(file, "PNG", transparency=0)
    return file.getvalue()


def _values(estimates: Estimates, layer: LayerName) -> Floats:
    match layer:
        case "intensity":
            return estimates.intensity
        case "pga":
            return estimates.pga_gal
        case "pgv":
            return estimates.pgv_cm_s
        case "uncertainty":
            return estimates.intensity_sigma
