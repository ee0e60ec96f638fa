"""Evaluate a conditioned field on every cell of an extent.

The residual is smooth away from the observations. So it is solved on a coarse lattice, and on finer
ones only near them, and interpolated between. The prior and the ground are exact in every cell.
"""

import numpy as np
from scipy.ndimage import distance_transform_cdt

from shindocam.mapping.conditioning import IntensityField
from shindocam.mapping.grid import LAYERS, Estimates, Extent, Grid, cells_of, centres_of
from shindocam.mapping.kriging.model import Mask, Normal
from shindocam.mapping.peaks import Peak, departure_at, log_peak
from shindocam.motion import Floats

STRIDES = (8, 4, 2, 1)
"""Cells between the nodes of each lattice."""
# A lattice is solved within this many of its own steps of an observation. Farther off,
# interpolating the coarser one errs by about 0.01.
SOLVED_WITHIN_STEPS = 4
# Finished at a time, so that the largest map needs little more memory than its result.
BAND_ROWS = 128


def grid_of(field: IntensityField, extent: Extent) -> Grid:
    # The lattices are fixed to the mesh, so a cell's value does not depend on the map's extent.
    coarse = STRIDES[0]
    skipped_rows, skipped_columns = extent.first_row % coarse, extent.first_column % coarse
    padded = Extent(
        extent.first_row - skipped_rows,
        extent.first_column - skipped_columns,
        ((skipped_rows + extent.rows) // coarse + 1) * coarse + 1,
        ((skipped_columns + extent.columns) // coarse + 1) * coarse + 1,
    )
    window = np.s_[
        :,
        skipped_rows : skipped_rows + extent.rows,
        skipped_columns : skipped_columns + extent.columns,
    ]
    residual = _residual(field, padded)[window]
    pga_departure = _departure(field, "pga", padded)[window]
    pgv_departure = _departure(field, "pgv", padded)[window]

    steps = np.empty((len(LAYERS), extent.rows, extent.columns), dtype=np.int16)
    lats, lon = extent.centres
    source = field.setting.hypocentre
    for start in range(0, extent.rows, BAND_ROWS):
        band = np.s_[:, start : start + BAND_ROWS]
        lat = lats[band[1], None]
        mean, variance = residual[band]
        intensity = Normal(field.setting.prior(lat, lon) + mean, variance)
        pga = log_peak("pga", source, lat, lon, intensity, Normal(*pga_departure[band]))
        pgv = log_peak("pgv", source, lat, lon, intensity, Normal(*pgv_departure[band]))
        pairs = [(each.mean, np.sqrt(each.variance)) for each in (intensity, pga, pgv)]
        steps[band] = Grid.steps_of(Estimates(*(layer for pair in pairs for layer in pair)))
    return Grid(extent, steps)


def _residual(field: IntensityField, extent: Extent) -> Floats:
    """The mean and the variance, stacked."""
    solved = _cells_to_solve(field, extent)
    rows, columns = np.nonzero(solved)
    found = field.residual_at(*centres_of(extent.first_row + rows, extent.first_column + columns))
    exact = np.zeros((2, *solved.shape))
    exact[:, solved] = found.mean, found.variance
    values = exact[:, :: STRIDES[0], :: STRIDES[0]]
    for stride in STRIDES[1:]:
        nodes = np.s_[..., ::stride, ::stride]
        values = np.where(solved[nodes], exact[nodes], _doubled(values))
    return values


def _cells_to_solve(field: IntensityField, extent: Extent) -> Mask:
    rows, columns = cells_of(field.observed.lat, field.observed.lon)
    unobserved = np.ones((extent.rows, extent.columns), dtype=np.bool_)
    unobserved[
        np.clip(rows - extent.first_row, 0, extent.rows - 1),
        np.clip(columns - extent.first_column, 0, extent.columns - 1),
    ] = False
    cells_away = distance_transform_cdt(unobserved)
    solved = np.zeros_like(unobserved)
    solved[:: STRIDES[0], :: STRIDES[0]] = True
    if len(rows):
        for stride in STRIDES[1:]:
            nodes = np.s_[::stride, ::stride]
            solved[nodes] |= cells_away[nodes] <= SOLVED_WITHIN_STEPS * stride
    return solved


def _departure(field: IntensityField, peak: Peak, extent: Extent) -> Floats:
    lat, lon = np.meshgrid(*(axis[:: STRIDES[0]] for axis in extent.centres), indexing="ij")
    found = departure_at(field, peak, lat.ravel(), lon.ravel())
    values = np.reshape([found.mean, found.variance], (2, *lat.shape))
    for _ in STRIDES[1:]:
        values = _doubled(values)
    return values


def _doubled(values: Floats) -> Floats:
    """Bilinear interpolation onto a lattice of half the step."""
    layers, rows, columns = values.shape
    fine = np.empty((layers, 2 * rows - 1, 2 * columns - 1))
    fine[:, ::2, ::2] = values
    fine[:, 1::2, ::2] = (values[:, 1:] + values[:, :-1]) / 2
    fine[:, :, 1::2] = (fine[:, :, 2::2] + fine[:, :, :-2:2]) / 2
    return fine
