"""Files that an agency brings, and what is said back about them."""

from collections.abc import Sequence

from fastapi import UploadFile
from pydantic import Field

from shindocam.formats.archives import Problem
from shindocam.formats.text import tidy
from shindocam_api.fields import Shown
from shindocam_api.limits import require_size

# Enough to see what is wrong with a bundle in which everything is.
MOST_PROBLEMS_SHOWN = 200


class FileProblem(Shown):
    name: str = Field(description="The file or the station.")
    code: str
    message: str


class Imported(Shown):
    imported: int


def name_of(file: UploadFile) -> str:
    return tidy(file.filename or "")[-100:] or "The file"


def content_of(file: UploadFile, max_bytes: float) -> bytes:
    require_size(file.size or 0, max_bytes)
    return file.file.read()


def shown_problems(problems: Sequence[Problem]) -> list[FileProblem]:
    return [
        FileProblem(name=problem.file, code=problem.code, message=problem.message)
        for problem in problems[:MOST_PROBLEMS_SHOWN]
    ]
