"""The last resort for a picture that swung far: try every shift, at each of several rolls.

Rows of shelves or tiles look alike to a small patch, but not to most of the picture at once.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from shindocam.motion import Floats
from shindocam.video.frame import Image

WIDTH_PX = 80
# The reach, as a share of each side. The rest is compared.
MARGIN_SHARE = 0.22
# A step moves the compared part's corners by about a pixel.
ROLLS_DEG = np.arange(-10, 11, 2.5)


def whole_picture_shifts_px(
    reference: Image, picture: Image, points_px: NDArray[np.float32]
) -> Floats:
    """How far `points_px` of the reference moved, if the picture only shifted and rolled."""
    shrunk = 1.0
    while max(reference.shape) > 1.5 * WIDTH_PX:
        reference, picture = np.asarray(cv2.pyrDown(reference)), np.asarray(cv2.pyrDown(picture))
        shrunk *= 2
    size = np.array(reference.shape[::-1])
    margin = np.rint(MARGIN_SHARE * size).astype(int)

    def tried(roll_deg: float) -> tuple[float, Floats]:
        warp = np.array(cv2.getRotationMatrix2D((size / 2).tolist(), roll_deg, 1), dtype=np.float64)
        warp[:, 2] -= margin
        middle = cv2.warpAffine(reference, warp, (size - 2 * margin).tolist())
        _, match, _, corner = cv2.minMaxLoc(
            cv2.matchTemplate(picture, middle, cv2.TM_CCOEFF_NORMED)
        )
        warp[:, 2] += corner
        return match, warp

    _, warp = max(map(tried, ROLLS_DEG.tolist()), key=lambda pair: pair[0])
    return np.asarray(points_px @ warp[:, :2].T + warp[:, 2] * shrunk - points_px)
