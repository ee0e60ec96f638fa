"""Answers that are files to save."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from fastapi import Query, Response
from pydantic import BaseModel

from shindocam.formats.csv_writer import write_csv

CSV = "text/csv"
OR_CSV: dict[int | str, dict[str, Any]] = {200: {"content": {CSV: {}}}}
TableFormat = Annotated[Literal["json", "csv"], Query(alias="format")]


def download(content: bytes, media_type: str, file_name: str) -> Response:
    """`file_name` is ours, never a user's text."""
    disposition = f'attachment; filename="{file_name}"'
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def csv_download(shape: type[BaseModel], rows: Sequence[BaseModel], file_name: str) -> Response:
    """A column for each field of `shape`, ready for a spreadsheet."""
    header = list(shape.model_fields)
    cells = ([getattr(row, name) for name in header] for row in rows)
    return download(write_csv(header, cells), CSV, file_name)
