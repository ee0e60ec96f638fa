"""`shindocam calibrate`: make a camera's profile from a tap or a reference record."""

from pathlib import Path

import click

import shindocam
from shindocam.errors import InputError
from shindocam_cli.progress import progress_bar


@click.command()
@click.argument("clip", type=Path)
@click.option("--profile", metavar="FILE", type=Path, help="What is known already, as TOML.")
@click.option(
    "--reference",
    metavar="FILE",
    type=Path,
    help="The same shaking from a phone's accelerometer or a station. Its clock need not agree.",
)
@click.option("--output", metavar="FILE", type=Path, help="Write the profile here, not print it.")
def command(clip: Path, profile: Path | None, reference: Path | None, output: Path | None) -> None:
    """Make a camera's profile from CLIP.

    CLIP shows one tap on the camera, or the profile's weights swinging freely, or shaking that
    the reference recorded too. The exit status is 2 if it shows none of these.
    """
    from shindocam.formats.profile import profile_toml

    with progress_bar("Calibrating") as progress:
        found = shindocam.calibrate(clip, profile, reference=reference, progress=progress)
    if output is None:
        click.echo(profile_toml(found), nl=False)
    else:
        try:
            output.write_text(profile_toml(found), encoding="utf-8")
        except OSError as error:
            message = f"{output} cannot be written: {error.strerror}."
            raise InputError("output_unwritable", message) from None
    if found.mount.natural_hz and not found.mount.arm_m:
        click.echo("Add arm_m: the metres from where the mount bends to the camera.", err=True)
