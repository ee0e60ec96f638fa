"""A measurement in words, for a terminal."""

import textwrap

from shindocam.measurement import Measurement, MethodResult

LABEL_WIDTH = 13
LINE_WIDTH = 80


def headline(found: Measurement) -> str:
    if found.status == "unusable":
        return "This footage cannot tell whether the floor shook."
    if found.status == "below_threshold":
        return f"No earthquake seen: JMA intensity at most {found.intensity_at_most:.1f}."
    at_least = "at least " if found.lower_bound else ""
    return (
        f"JMA intensity {at_least}{found.intensity:.2f} ± {found.intensity_sigma:.2f} "
        f"(class {found.jma_class})"
    )


def summary(found: Measurement) -> str:
    rows = _peaks(found)
    if found.band_hz:
        low_hz, high_hz = found.band_hz
        rows.append(("Seen", f"{', '.join(found.axes)}, from {low_hz:.2g} to {high_hz:.3g} Hz"))
    if found.onset_s is not None:
        rows.append(("Onset", f"{found.onset_s:.1f} s into the clip"))
    rows += [("Method", _method(result)) for result in found.methods]
    rows += [("Note", flag.message) for flag in found.flags]
    if found.advice:
        rows.append(("To improve", found.advice.message))
    lines = [
        textwrap.fill(
            text,
            LINE_WIDTH,
            initial_indent=f"  {label}".ljust(LABEL_WIDTH + 1),
            subsequent_indent=" " * (LABEL_WIDTH + 1),
        )
        for label, text in rows
    ]
    return "\n".join([headline(found), *lines])


def _peaks(found: Measurement) -> list[tuple[str, str]]:
    if found.pga_gal is None:
        return []
    factor = 10 ** (found.peak_log10_sigma or 0)
    low_gal, high_gal = found.pga_gal / factor, found.pga_gal * factor
    return [
        ("PGA", f"{found.pga_gal:.0f} gal ({low_gal:.0f} to {high_gal:.0f}, one sigma)"),
        ("PGV", f"{found.pgv_cm_s:.1f} cm/s"),
        ("SI value", f"{found.si_cm_s:.1f} cm/s"),
        ("Dominant", f"{found.dominant_hz:.2f} Hz"),
    ]


def _method(result: MethodResult) -> str:
    if result.status == "measured":
        return f"{result.method}: {result.intensity:.2f} ± {result.intensity_sigma:.2f}"
    if result.status == "below_threshold":
        return f"{result.method}: at most {result.intensity_at_most:.1f}"
    return f"{result.method}: cannot tell"
