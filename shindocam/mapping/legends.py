"""The colours of each layer of the map."""

from dataclasses import dataclass
from typing import Literal

from shindocam.measures.intensity import CLASS_STARTS, CLASSES

LayerName = Literal["intensity", "pga", "pgv", "uncertainty"]

# JMA rounds to two decimals before it cuts to one, so 4.495 is already of class 5-.
CLASS_EDGES = tuple(start - 0.005 for start in CLASS_STARTS)
_JMA_COLORS = "F2F2FF 00AAFF 0041FF FAE696 FFE600 FF9900 FF2800 A50021 B40068"
# Lightness falls steadily, and no colour is JMA's, so that a peak is never read as a class.
_PEAK_COLORS = "F3F7D4 D3EDB4 9FD9B4 62C2BE 35A2C0 2678B2 2A4F9E 2D2A7C 1C0F45"
_UNCERTAINTY_COLORS = "F7F3F9 E0D5EA C4B2DA A48BC6 8262AC 5E3C8A 3B1D5E"


@dataclass(frozen=True)
class LegendStep:
    at_least: float
    """The step runs from here to the next one's."""
    label: str
    color: str


@dataclass(frozen=True)
class Legend:
    layer: LayerName
    unit: str
    steps: tuple[LegendStep, ...]
    """Rising. Values below the first are not drawn."""


def _steps(
    edges: tuple[float, ...], colors: str, labels: tuple[str, ...] = ()
) -> tuple[LegendStep, ...]:
    labels = labels or tuple(f"{edge:g}" for edge in edges)
    return tuple(
        LegendStep(round(edge, 3), label, f"#{color}")
        for edge, label, color in zip(edges, labels, colors.split(), strict=True)
    )


LEGENDS: dict[LayerName, Legend] = {
    legend.layer: legend
    for legend in (
        Legend("intensity", "JMA", _steps(CLASS_EDGES, _JMA_COLORS, CLASSES[1:])),
        Legend("pga", "gal", _steps((2, 5, 10, 20, 50, 100, 200, 500, 1000), _PEAK_COLORS)),
        Legend("pgv", "cm/s", _steps((0.2, 0.5, 1, 2, 5, 10, 20, 50, 100), _PEAK_COLORS)),
        Legend("uncertainty", "σ", _steps((0, 0.3, 0.35, 0.4, 0.5, 0.6, 0.8), _UNCERTAINTY_COLORS)),
    )
}
