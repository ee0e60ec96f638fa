import numpy as np
import pytest
from scipy import ndimage

from shindocam.tracking.patches import Patches

SPECTRUM = ndimage.fourier_gaussian(
    np.fft.fft2(np.random.default_rng(0).normal(size=(256, 256))), 2
)
CENTRES_PX = np.indices((3, 3)).reshape(2, -1).T * 64 + 64.0


def shifted(x_px, y_px):
    """By the Fourier shift theorem, which is exact."""
    picture = np.fft.ifft2(ndimage.fourier_shift(SPECTRUM, (y_px, x_px))).real
    return (128 + 30 * picture / picture.std()).round().clip(0, 255).astype(np.uint8)


@pytest.mark.parametrize("bin_px", [1, 2, 4])
@pytest.mark.parametrize("shift_px", [(0.1, -0.05), (-0.5, 0.3), (1.3, -0.8)])
def test_finds_a_shift_to_a_few_hundredths_of_a_pixel(bin_px, shift_px):
    patches = Patches(shifted(0, 0), CENTRES_PX, bin_px)
    sighting = patches.locate(shifted(*shift_px), np.zeros((9, 2)))
    assert sighting.found.all()
    assert sighting.shifts_px.mean(axis=0) == pytest.approx(shift_px, abs=0.02 * bin_px)


@pytest.mark.parametrize("other", [shifted(0, 0).T.copy()[::-1], np.zeros((256, 256), np.uint8)])
def test_finds_nothing_in_another_picture(other):
    assert not Patches(shifted(0, 0), CENTRES_PX, 2).locate(other, np.zeros((9, 2))).found.any()
