"""Whatever is done to a file, its reader gives sound values or one plain line.

For a longer run: FUZZ_ROUNDS=20000 pytest tests/shindocam/formats/test_damaged_input.py
"""

import dataclasses
import gzip
import json
import os
import random
import re

import numpy as np
import pytest

from shindocam.errors import InputError
from shindocam.formats.boundaries import read_boundaries
from shindocam.formats.facilities import read_facilities
from shindocam.formats.feeds.matching import combined, mismatch
from shindocam.formats.feeds.reader import read_feed
from shindocam.formats.reference import read_reference
from shindocam.formats.stations.bundle import read_stations
from shindocam.formats.stations.reading import measure_record
from shindocam.formats.stations.record import StationRecord
from tests.support import formats as made

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "120"))

TOKENS = [
    *b"nan NaN -Infinity 1e999 1e308 1e-320 -0 0 -1 null true [] {} [[]]".split(),
    *b'"" " , ; # < > & -'.split(),
    *(b"", b"\0", b"\n", b"\r", b"\xff", b"\\ud800", b"\\u0000", b"9" * 30, b"9" * 5000),
    *(text.encode() for text in ("９", "²", "٣", "\u2028", "5弱", "0001", "9999", "(g)")),
]
WORD = re.compile(rb'"[^"\n]*"|[-+\w.]+|\[[^\[\]]*\]')


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        # Half of the damage goes to the header, where the structure is.
        start = rng.randrange(min(len(data), rng.choice([600, len(data)])) + 1)
        end = start + rng.choice([0, 1, 1, 4, 40, len(data)])
        if rng.random() < 0.6 and (word := WORD.search(data, start)):
            start, end = word.span()
        elsewhere = rng.randrange(len(data) + 1)
        patch = rng.choice([*rng.sample(TOKENS, 3), rng.randbytes(1), data[elsewhere:][:30]])
        data = data[:start] + patch + data[end:]
    return data


def stations(data):
    found = read_stations([("a", data)])
    return [measure_record(one) if isinstance(one, StationRecord) else one for one in found]


def feed(data):
    read = read_feed(data, "a")
    return [read, *((combined([one]), mismatch(one, read.reports)) for one in read.reports)]


def boundaries(data):
    areas = read_boundaries(data, "a")
    assert all(area.outline.is_valid and area.outline.area > 0 for area in areas)
    return [(area.code, area.name, area.outline.bounds) for area in areas]


KNET = made.knet_files(seconds=2)
TABLE = "code,名称,lat,lon,震度,pga (gal)\nA,北,34.7,135.5,5強,12.5\nB,南,34.6,135.4,4,8\n".encode()
SAMPLES = {
    "knet": (stations, next(iter(KNET.values()))),
    "nied csv": (stations, made.nied_csv(seconds=2)),
    "jma csv": (stations, made.jma_csv(seconds=2)),
    "peak table": (stations, TABLE),
    "tar": (stations, made.tar_of({"観測.csv": TABLE, "z": made.zip_of({"b": TABLE})})),
    "zip": (stations, made.zip_of({"観測.csv": TABLE, "t": made.tar_of({"b": TABLE})})),
    "gzip": (stations, gzip.compress(made.tar_of({"a": TABLE}), mtime=0)),
    "jma xml": (feed, made.jma_telegram()),
    "jma listing": (feed, made.jma_listing({"/a": "震度速報"})),
    "p2pquake": (feed, made.as_json([made.p2pquake_message()])),
    "usgs": (feed, made.collection(made.usgs_feature())),
    "quakeml": (feed, made.QUAKEML),
    "boundaries": (
        boundaries,
        made.collection(made.square(135, 34, name="a"), made.square(135.01, 34.01, name="a")),
    ),
    "facilities": (lambda data: read_facilities(data, "a"), TABLE),
    "phone": (lambda data: read_reference("a", data), made.phone_log("time,gFx,gFy,gFz", 981, 981)),
}


def plain(value):
    if dataclasses.is_dataclass(value):
        return vars(value)
    return value.tolist() if isinstance(value, np.ndarray) else str(value)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", SAMPLES)
def test_a_damaged_file_gives_sound_values_or_one_plain_line(kind):
    read, sample = SAMPLES[kind]
    read(sample)
    for seed in range(ROUNDS):
        try:
            result = read(damaged(sample, random.Random(seed)))
        except InputError as error:
            result = error.message
            assert len(result.splitlines()) == 1 and len(result) < 400, seed
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
        # Finite numbers, and text that UTF-8 and PostgreSQL can hold.
        stored = json.dumps(result, default=plain, allow_nan=False, ensure_ascii=False).encode()
        assert b"\\u0000" not in stored.replace(b"\\\\", b""), seed
