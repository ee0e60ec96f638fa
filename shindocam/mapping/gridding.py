"""Evaluate a conditioned field on every cell of an extent.

The residual is smooth away from the observations. So it is solved on a coarse lattice, and on finer
ones only near them, and interpolated between. The prior and the ground are exact in every cell.
"""

import numpy as np
from scipy.ndimage import distance_transform_cdt

from shindocam.mapping.conditioning import IntensityField
from shindocam.mapping.grid import LAYERS, Estimates, Extent, Grid, cells_of, centres_of
from shindocam.mapping.kriging.model import Mask, Normal
from shindocam.mapping.peaks import (
    PEAKS,
    Peak,
    departure_at,
    implied_log_peak,
    log_peak,
    recorded_peaks,
)
from shindocam.motion import Floats

STRIDES = (8, 4, 2, 1)
"""Cells between the nodes of each lattice."""
# A lattice is solved within this many of its own steps of an observation. Farther off,
# interpolating the coarser one errs by about 0.01.
SOLVED_WITHIN_STEPS = 4
# What a second instrument in a station's cell would not share with it. This is assumed: it is about
# half of what instruments a kilometre apart differ by.
WITHIN_CELL_SIGMA, WITHIN_CELL_DEPARTURE_SIGMA = 0.2, 0.07
# A station that gives only a class is still shown; one that gives only a peak is not.
LOOSEST_SHOWN_SIGMA = 0.3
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
    departures = {peak: _departure(field, peak, padded)[window] for peak in PEAKS}
    _show_stations(field, extent, residual, departures)

    steps = np.empty((len(LAYERS), extent.rows, extent.columns), dtype=np.int16)
    lats, lon = extent.centres
    source = field.setting.hypocentre
    for start in range(0, extent.rows, BAND_ROWS):
        band = np.s_[:, start : start + BAND_ROWS]
        lat = lats[band[1], None]
        mean, variance = residual[band]
        intensity = Normal(field.setting.prior(lat, lon) + mean, variance)
        pga, pgv = (
            log_peak(peak, source, lat, lon, intensity, Normal(*departures[peak][band]))
            for peak in PEAKS
        )
        pairs = [(each.mean, np.sqrt(each.variance)) for each in (intensity, pga, pgv)]
        steps[band] = Grid.steps_of(Estimates(*(layer for pair in pairs for layer in pair)))
    return Grid(extent, steps)


def _show_stations(
    field: IntensityField, extent: Extent, residual: Floats, departures: dict[Peak, Floats]
) -> None:
    """Put each sound station's record in its own cell, which the field alone would smooth away."""
    stations = field.observed[field.observed.is_station & ~field.set_aside]
    rows, columns = cells_of(stations.lat, stations.lon)
    lat, lon = centres_of(rows, columns)
    rows, columns = rows - extent.first_row, columns - extent.first_column
    inside = (rows >= 0) & (rows < extent.rows) & (columns >= 0) & (columns < extent.columns)
    shown = np.flatnonzero(inside & (stations.sigma <= LOOSEST_SHOWN_SIGMA))
    # Of several in one cell, the strongest is written last.
    shown = shown[np.argsort(stations.intensity[shown])]
    above_prior = stations.intensity - field.setting.prior(lat, lon)
    residual[0, rows[shown], columns[shown]] = above_prior[shown]
    residual[1, rows[shown], columns[shown]] = stations.sigma[shown] ** 2 + WITHIN_CELL_SIGMA**2
    for peak, departure in departures.items():
        implied = implied_log_peak(peak, field.setting.hypocentre, lat, lon, stations.intensity)
        recorded = recorded_peaks(stations, peak)
        given = shown[recorded[shown] > 0]
        departure[0, rows[given], columns[given]] = np.log10(recorded[given]) - implied[given]
        departure[1, rows[given], columns[given]] = WITHIN_CELL_DEPARTURE_SIGMA**2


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
