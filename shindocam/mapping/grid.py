"""A finished map: each measure and its sigma on a rectangle of 250 m cells."""

import io
from dataclasses import astuple, dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shindocam.mapping.kriging.model import Indices
from shindocam.mapping.mesh import (
    COLUMNS_PER_DEGREE,
    EDGE_TOLERANCE_CELLS,
    FIRST_COLUMN_LON,
    ROWS_PER_DEGREE,
)
from shindocam.motion import Floats

# Layers are kept as whole thousandths of an intensity unit or of a decade.
STEPS_PER_UNIT = 1000


def cells_of(lat: ArrayLike, lon: ArrayLike) -> tuple[Indices, Indices]:
    """The rows and columns of the cells that hold the points."""
    rows = np.multiply(lat, ROWS_PER_DEGREE) + EDGE_TOLERANCE_CELLS
    columns = np.subtract(lon, FIRST_COLUMN_LON) * COLUMNS_PER_DEGREE + EDGE_TOLERANCE_CELLS
    return np.floor(rows).astype(np.intp), np.floor(columns).astype(np.intp)


def centres_of(rows: Indices, columns: Indices) -> tuple[Floats, Floats]:
    """The latitudes of the rows' middles and the longitudes of the columns'."""
    return (rows + 0.5) / ROWS_PER_DEGREE, (columns + 0.5) / COLUMNS_PER_DEGREE + FIRST_COLUMN_LON


@dataclass(frozen=True)
class Extent:
    """A rectangle of cells, by its south-west cell and its size."""

    first_row: int
    first_column: int
    rows: int
    columns: int

    @property
    def centres(self) -> tuple[Floats, Floats]:
        """The latitude of each row, from the south, and the longitude of each column."""
        return centres_of(
            self.first_row + np.arange(self.rows), self.first_column + np.arange(self.columns)
        )

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        return (
            self.first_column / COLUMNS_PER_DEGREE + FIRST_COLUMN_LON,
            self.first_row / ROWS_PER_DEGREE,
            (self.first_column + self.columns) / COLUMNS_PER_DEGREE + FIRST_COLUMN_LON,
            (self.first_row + self.rows) / ROWS_PER_DEGREE,
        )


@dataclass(frozen=True)
class Estimates:
    """The ground's shaking at some places. A sigma is that of an instrument placed there."""

    intensity: Floats
    intensity_sigma: Floats
    log10_pga: Floats
    pga_log10_sigma: Floats
    log10_pgv: Floats
    pgv_log10_sigma: Floats

    @property
    def pga_gal(self) -> Floats:
        return np.asarray(10**self.log10_pga)

    @property
    def pgv_cm_s(self) -> Floats:
        return np.asarray(10**self.log10_pgv)


LAYERS = tuple(field.name for field in fields(Estimates))


@dataclass(frozen=True)
class Grid:
    extent: Extent
    steps: NDArray[np.int16]
    """(layer, row, column), in the order of `LAYERS`, with rows from the south."""

    @staticmethod
    def steps_of(estimates: Estimates) -> NDArray[np.int16]:
        layers = np.array([getattr(estimates, name) for name in LAYERS])
        return np.asarray(np.rint(layers * STEPS_PER_UNIT), dtype=np.int16)

    def layer(self, name: str) -> Floats:
        return np.asarray(self.steps[LAYERS.index(name)] / STEPS_PER_UNIT)

    def row(self, row: int) -> Estimates:
        return Estimates(*self.steps[:, row] / STEPS_PER_UNIT)

    def strongest(self) -> Estimates:
        """The values of the cell with the highest intensity."""
        cells = self.steps.reshape(len(LAYERS), -1)
        return Estimates(*cells[:, cells[LAYERS.index("intensity")].argmax()] / STEPS_PER_UNIT)

    def at(self, lat: ArrayLike, lon: ArrayLike) -> Estimates:
        """The values of the cells that hold the points, which broadcast; NaN outside the map."""
        rows, columns = cells_of(lat, lon)
        rows, columns = rows - self.extent.first_row, columns - self.extent.first_column
        nearest_rows = np.clip(rows, 0, self.extent.rows - 1)
        nearest_columns = np.clip(columns, 0, self.extent.columns - 1)
        inside = (rows == nearest_rows) & (columns == nearest_columns)
        values = self.steps[:, nearest_rows, nearest_columns] / STEPS_PER_UNIT
        return Estimates(*np.where(inside, values, np.nan))

    def to_bytes(self) -> bytes:
        # Neighbouring cells are alike, so their differences compress several times better.
        differences = np.diff(self.steps, prepend=np.int16(0))
        file = io.BytesIO()
        np.savez_compressed(file, extent=astuple(self.extent), differences=differences)
        return file.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        with np.load(io.BytesIO(data)) as stored:
            steps = np.cumsum(stored["differences"], axis=-1, dtype=np.int16)
            return cls(Extent(*stored["extent"].tolist()), steps)
