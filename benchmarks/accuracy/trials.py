"""Film a case, or find it filmed; analyse it; compare."""

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

import shindocam.simulation
from benchmarks.accuracy.cases import Case
from benchmarks.accuracy.knowledge import known_profile
from shindocam import analyze
from shindocam.formats.profile import profile_toml, read_profile
from shindocam.measurement import Measurement
from shindocam.measures.filtering import apply_gain
from shindocam.measures.intensity import jma_intensity
from shindocam.measures.peaks import band_gain, pga_gal
from shindocam.motion import Motion
from shindocam.profile import Profile

# A normal error lies within this many standard errors nine times in ten.
SIGMAS_FOR_90 = 1.645


@dataclass(frozen=True)
class Trial:
    case: Case
    clip: Path
    answer: Measurement
    correlation: float | None

    @property
    def true_intensity(self) -> float:
        return jma_intensity(self.case.floor)

    @property
    def measured(self) -> bool:
        return self.answer.status == "measured"

    @property
    def error(self) -> float:
        assert self.answer.intensity is not None
        return self.answer.intensity - self.true_intensity

    @property
    def covered(self) -> bool:
        assert self.answer.intensity_sigma is not None
        return abs(self.error) <= SIGMAS_FOR_90 * self.answer.intensity_sigma

    @property
    def pga_ratio(self) -> float:
        """Against the larger of both true horizontals in the full band, whatever was seen."""
        assert self.answer.pga_gal is not None
        return self.answer.pga_gal / pga_gal(self.case.floor)


def run(case: Case, folder: Path) -> Trial:
    clip, truth = _filmed(case, folder)
    profile = known_profile(truth, case.knowledge, np.random.default_rng(case.seed))
    # Beside the clip, so that `shindocam analyze CLIP --profile` repeats the trial.
    clip.with_suffix(".toml").write_text(profile_toml(profile))
    analysis = analyze(clip, profile, method=case.method)
    correlation = None
    if analysis.motion and analysis.band_hz:
        correlation = waveform_correlation(analysis.motion, case.floor, analysis.band_hz[1])
    return Trial(case, clip, analysis.measurement, correlation)


def waveform_correlation(found: Motion, floor: Motion, top_hz: float) -> float | None:
    """Of the horizontals seen, end to end, below `top_hz`. No lag and no sign is fitted."""
    axes = [axis for axis in found.gal if axis != "z"]
    true_gal = [
        apply_gain(floor.gal[axis], floor.sample_hz, lambda hz: band_gain(hz, top_hz))
        for axis in axes
    ]
    truth = np.ravel([np.interp(found.times_s, floor.times_s, trace) for trace in true_gal])
    if not truth.any():
        return None
    return float(np.corrcoef(np.ravel([found.gal[axis] for axis in axes]), truth)[0, 1])


def _filmed(case: Case, folder: Path) -> tuple[Path, Profile]:
    floor = np.array(list(case.floor.gal.values())).round(3).tobytes()
    key = hashlib.sha256(_simulator_source() + floor + repr((case.setup, case.seed)).encode())
    clip = folder / f"{case.name}-{key.hexdigest()[:8]}.mov"
    truth = clip.with_suffix(".true.toml")
    if not truth.exists():
        filmed = shindocam.simulation.film(clip, case.floor, case.setup, case.seed)
        truth.write_text(profile_toml(filmed.profile))
    return clip, read_profile(truth)


@cache
def _simulator_source() -> bytes:
    files = sorted(Path(shindocam.simulation.__file__).parent.glob("*.py"))
    return b"".join(file.read_bytes() for file in files)
