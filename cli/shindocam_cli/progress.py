"""A progress bar on standard error, shown only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

PROGRESS_STEPS = 100


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    hidden = not sys.stderr.isatty()
    with click.progressbar(
        length=PROGRESS_STEPS, label=label, file=sys.stderr, hidden=hidden
    ) as bar:
        yield lambda done: bar.update(round(done * PROGRESS_STEPS) - bar.pos)
