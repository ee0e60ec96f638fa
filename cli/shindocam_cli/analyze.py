"""`shindocam analyze`: measure the shaking in a clip or a stream."""

from collections.abc import Callable
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import get_args

import click

import shindocam
from shindocam.errors import InputError
from shindocam.measurement import MethodName
from shindocam.outcome import Analysis
from shindocam.profile import Profile
from shindocam.streams.address import is_stream
from shindocam_cli.progress import progress_bar

MINISEED_SUFFIXES = (".mseed", ".miniseed")


def _output(*suffixes: str) -> Callable[[click.Context, click.Parameter, Path | None], Path | None]:
    """Refuse a file that cannot be written before the analysis, not after it."""

    def check(_: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
        if path and (path.suffix.lower() not in suffixes or not path.parent.is_dir()):
            raise InputError(
                "output_invalid",
                f"{option.opts[0]} needs a file in an existing folder, "
                f"with a name that ends in {' or '.join(suffixes)}.",
            )
        return path

    return check


@click.command()
@click.argument("clip")
@click.option("--profile", metavar="FILE", type=Path, help="What is known of the camera, as TOML.")
@click.option(
    "--method",
    type=click.Choice(get_args(MethodName)),
    help="Run only this method. By default, all that the profile allows are fused.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the measurement as JSON.")
@click.option(
    "--waveform",
    metavar="FILE",
    type=Path,
    callback=_output(".csv", *MINISEED_SUFFIXES),
    help="Write the floor's acceleration, as .csv or .mseed.",
)
@click.option(
    "--plot",
    metavar="FILE",
    type=Path,
    callback=_output(".png", ".svg", ".pdf"),
    help="Draw the waveform, its spectrum and the tracked points, as .png, .svg or .pdf.",
)
@click.option("--seconds", metavar="N", type=float, help="How long to record an RTSP stream.")
def command(
    clip: str,
    profile: Path | None,
    method: MethodName | None,
    as_json: bool,
    waveform: Path | None,
    plot: Path | None,
    seconds: float | None,
) -> None:
    """Measure the shaking in CLIP, a video file or an rtsp:// address.

    The exit status is 0 whether the footage shows shaking, shows none or cannot tell, and 2 if the
    input cannot be read. A stream's password may be given in SHINDOCAM_RTSP_PASSWORD.
    """
    from shindocam.formats.profile import as_profile
    from shindocam_cli.summary import summary

    found, began = _analyze(clip, as_profile(profile), method, seconds)
    click.echo(found.model_dump_json(indent=2) if as_json else summary(found))
    try:
        if waveform:
            _write_waveform(found, began, waveform)
        if plot:
            from shindocam_cli.plot import draw

            draw(found).savefig(plot)
    except OSError as error:
        raise InputError(
            "output_unwritable", f"{error.filename} cannot be written: {error.strerror}."
        ) from None


def _analyze(
    clip: str, profile: Profile, method: MethodName | None, seconds: float | None
) -> tuple[Analysis, datetime | None]:
    """The result, and when the footage began if that is known."""
    from shindocam.video.container import recorded_at

    if is_stream(clip) != (seconds is not None):
        raise InputError(
            "seconds_misplaced", "An rtsp:// address needs --seconds N, and a file takes none."
        )
    if seconds is None:
        with progress_bar("Analysing") as progress:
            found = shindocam.analyze(clip, profile, method=method, progress=progress)
        return found, recorded_at(Path(clip))

    from shindocam.streams.pull import recorded

    with ExitStack() as stack:
        with progress_bar("Recording") as progress:
            recording = stack.enter_context(recorded(clip, seconds, progress))
        with progress_bar("Analysing") as progress:
            found = shindocam.analyze(recording.path, profile, method=method, progress=progress)
    return recording.annotate(found), recording.started_at


def _write_waveform(found: Analysis, began: datetime | None, path: Path) -> None:
    from shindocam.formats.waveforms import waveform_csv, waveform_miniseed

    if found.motion is None:
        click.echo("No waveform was written, since no shaking was measured.", err=True)
    elif path.suffix.lower() in MINISEED_SUFFIXES:
        start = began or datetime.fromtimestamp(0, UTC)
        path.write_bytes(waveform_miniseed(found.motion, "CAM", start))
    else:
        path.write_bytes(waveform_csv(found.motion))
