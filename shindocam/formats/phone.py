"""A phone's accelerometer log, as phyphox, Physics Toolbox and Sensor Logger export it."""

import re

import numpy as np
from scipy.interpolate import PchipInterpolator, make_interp_spline
from scipy.spatial.transform import Rotation

from shindocam.errors import InputError
from shindocam.formats.headers import heading_key
from shindocam.formats.stations.record import DURATION_S, MAX_GAL, MAX_SAMPLES
from shindocam.formats.tables import Column, Table, parse_table
from shindocam.formats.text import quoted
from shindocam.motion import GRAVITY_GAL, Floats, Motion

# Slower than this, a log misses the band that cameras see.
MIN_SAMPLE_HZ = 10.0
# Loggers repeat a value at up to a kilohertz; no phone's sensor is faster than this.
MAX_SAMPLE_HZ = 500.0
# A longer pause, as when the screen locks, would be bridged with invented motion.
MAX_GAP_S = 0.5
# The mean of a log is gravity if it is within this factor of it, in one of the known units.
_GRAVITY_TOLERANCE = 1.15

_GAL_PER = {"m/s²": 100.0, "m/s/s": 100.0, "g": GRAVITY_GAL, "gal": 1.0, "cm/s²": 1.0}
_TIME = Column(
    "seconds_elapsed", "time", "time_s", "t", "seconds", "時間", "時刻", units={"s": 1, "ms": 1e-3}
)
# Headings that imply their unit, with {} for the axis. Those with gravity come first, because
# gravity shows which way is up.
_IMPLIED_GAL_PER = {"gF{}": GRAVITY_GAL, "{}_g": GRAVITY_GAL, "{}_gal": 1.0, "{}_m_s2": 100.0}
_OTHER_HEADINGS = ("Acceleration {}", "Linear Acceleration {}", "a{}", "acc {}", "加速度{}")
_AXES = [
    Column(axis, *(h.format(axis) for h in (*_IMPLIED_GAL_PER, *_OTHER_HEADINGS)), units=_GAL_PER)
    for axis in "xyz"
]
# Physics Toolbox's clock time, with or without a date: 17:23:55.464 or 17:23:55:464.
_CLOCK = re.compile(r"(?:.*[ T])?(\d\d?):(\d\d):(\d\d)(?:[.:,](\d{1,9}))?(?:Z|[+-][\d:]+)?")


def read_phone_log(text: str, source: str) -> Motion:
    """Evenly sampled, in gal, with the means removed.

    If the log includes gravity, z is turned to the vertical. Otherwise the phone is taken to have
    lain flat. The heading of x and y is unknown.
    """
    table = parse_table(text, [_TIME, *_AXES], max_rows=MAX_SAMPLES, source=source)
    times_s = _times_s(table)
    values = np.column_stack([table.numbers(axis, (-1e6, 1e6)) for axis in "xyz"])
    # Loggers write zeros until the sensor first answers, and several rows at one instant.
    kept = (np.diff(times_s, append=np.inf) > 1e-6) & (np.cumsum(values.any(axis=1)) > 0)
    sample_hz = _sample_hz(times_s[kept], source)
    times_s, values = times_s[kept] - times_s[kept][0], values[kept]
    gal = values * _gal_per_unit(table, values)
    if np.abs(gal).max() > MAX_GAL:
        raise InputError(
            "implausible_acceleration", f"{source} passes {MAX_GAL:,.0f} gal; check its unit."
        )
    even_s = np.arange(int(times_s[-1] * sample_hz + 1e-6) + 1) / sample_hz
    x, y, z = _levelled(_resampled(times_s, gal, even_s)).T
    return Motion(sample_hz, {"x": x - x.mean(), "y": y - y.mean(), "z": z - z.mean()})


def _times_s(table: Table) -> Floats:
    cells = table.cells[_TIME.name]
    if cells and ":" in cells[0]:
        clock_s = [_clock_s(cell, table.where(row)) for row, cell in enumerate(cells)]
        times_s = np.unwrap(clock_s, period=86_400)
    else:
        times_s = table.numbers(_TIME.name, (-1e19, 1e19))
    for row in np.flatnonzero(np.diff(times_s) < 0):
        raise InputError(
            "time_runs_backwards",
            f"{table.where(int(row) + 1)}: the time runs backwards; export one recording.",
        )
    return np.asarray(times_s, dtype=np.float64)


def _clock_s(cell: str, where: str) -> float:
    if not (match := _CLOCK.fullmatch(cell[:64])):
        raise InputError(
            "not_a_time", f"{where}: the time is {quoted(cell)}; export elapsed seconds instead."
        )
    return int(match[1]) * 3600 + int(match[2]) * 60 + float(f"{match[3]}.{match[4] or 0}")


def _sample_hz(times_s: Floats, source: str) -> float:
    duration_s = float(np.ptp(times_s)) if len(times_s) else 0.0
    if duration_s < DURATION_S[0]:
        raise InputError("log_too_short", f"{source} holds under a second; record for longer.")
    sample_hz = (len(times_s) - 1) / duration_s
    if sample_hz < MIN_SAMPLE_HZ or duration_s > DURATION_S[1]:
        raise InputError(
            "log_too_sparse",
            f"{source} has {len(times_s):,} samples in {duration_s:g} s; give the time in seconds, "
            f"and record at {MIN_SAMPLE_HZ:g} Hz or more for under an hour.",
        )
    gaps_s = np.diff(times_s)
    if gaps_s.max() > MAX_GAP_S:
        raise InputError(
            "log_has_gap",
            f"{source} pauses for {gaps_s.max():.1f} s; record again with the screen on.",
        )
    return min(round(sample_hz, 3), MAX_SAMPLE_HZ)


def _gal_per_unit(table: Table, values: Floats) -> float:
    """Stated in brackets, implied by the heading, shown by gravity, or fixed by the app."""
    if all(table.headings[axis].factor for axis in "xyz"):
        return 1.0
    heading = heading_key(table.headings["x"].text)
    implied = {heading_key(h.format("x")): factor for h, factor in _IMPLIED_GAL_PER.items()}
    if not any(table.headings[axis].factor for axis in "xyz"):
        if heading in implied:
            return implied[heading]
        for factor in _GAL_PER.values():
            if _is_gravity(values.mean(axis=0) * factor):
                return factor
        # Physics Toolbox's linear accelerometer and Sensor Logger use m/s² without saying so.
        if heading == "ax" or heading_key(table.headings[_TIME.name].text) == "secondselapsed":
            return _GAL_PER["m/s²"]
    raise InputError(
        "unknown_unit",
        f'{table.source} does not state its unit; head each axis like "x (m/s²)", "x (g)" or '
        '"x (gal)".',
    )


def _is_gravity(mean_gal: Floats) -> bool:
    ratio = float(np.linalg.norm(mean_gal)) / GRAVITY_GAL
    return 1 / _GRAVITY_TOLERANCE < ratio < _GRAVITY_TOLERANCE


def _resampled(times_s: Floats, gal: Floats, even_s: Floats) -> Floats:
    """A spline keeps peaks, but swings wildly between samples that are bunched in time."""
    steps_s = np.diff(times_s)
    if steps_s.max() < 3 * steps_s.min():
        return np.asarray(make_interp_spline(times_s, gal)(even_s), dtype=np.float64)
    return np.asarray(PchipInterpolator(times_s, gal)(even_s), dtype=np.float64)


def _levelled(gal: Floats) -> Floats:
    mean_gal = gal.mean(axis=0)
    if not _is_gravity(mean_gal):
        return gal
    return np.asarray(Rotation.align_vectors([0, 0, 1], mean_gal)[0].apply(gal), dtype=np.float64)
