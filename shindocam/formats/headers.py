"""Finding a table's header among titles and notes, whatever it calls its columns."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from shindocam.errors import InputError
from shindocam.formats.text import quoted

DELIMITERS = ",\t;"
# Titles and export details take a few lines; J-SHIS's comments take about ten.
HEADER_WITHIN_LINES = 100
_HEADER_WITHIN_CHARACTERS = 65_536
_BRACKETED_UNIT = re.compile(r"([^(\[]+)[(\[](.*)[)\]]\s*", re.DOTALL)


class Column:
    """A column to look for. Case, spaces, punctuation and character width do not matter.

    `units` gives the factor for each unit that a heading may state in brackets. Without it,
    whatever stands in brackets is ignored.
    """

    def __init__(
        self,
        name: str,
        *aliases: str,
        required: bool = True,
        units: Mapping[str, float] | None = None,
    ) -> None:
        self.name = name
        self.required = required
        self.units = units
        self.keys = [heading_key(heading) for heading in (name, *aliases)]


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    factor: float | None
    """What the stated unit multiplies the values by, if one is stated."""


@dataclass(frozen=True)
class Header:
    delimiter: str
    last_line: int
    width: int
    headings: Mapping[str, Heading]
    """By the name of the column."""


def heading_key(text: str) -> str:
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold())


def find_header(text: str, columns: Sequence[Column], source: str) -> Header:
    """The first row that names every required column."""
    if not text.strip():
        raise InputError("empty_file", f"{source} is empty; export it again.")
    required = [column.name for column in columns if column.required]
    missing = required
    for delimiter, line, row in sorted(_first_rows(text), key=lambda found: found[1]):
        named = _named_cells(row)
        absent = [c.name for c in columns if c.required and not any(k in named for k in c.keys)]
        if not absent:
            where = f"{source}, line {line}"
            found = {c.name: h for c in columns if (h := _heading(c, row, named, where))}
            return Header(delimiter, line, len(row), found)
        missing = min(missing, absent, key=len)
    raise InputError(
        "missing_column",
        f"{source} has no column named {' or '.join(missing)}; "
        f"give it a header row with {', '.join(required)}.",
    )


def _first_rows(text: str) -> Iterator[tuple[str, int, list[str]]]:
    for delimiter in DELIMITERS:
        head = io.StringIO(text[:_HEADER_WITHIN_CHARACTERS])
        reader = csv.reader(head, delimiter=delimiter, skipinitialspace=True)
        for row in reader:
            if reader.line_num > HEADER_WITHIN_LINES:
                break
            yield delimiter, reader.line_num, row


def _named_cells(row: list[str]) -> dict[str, list[tuple[int, str]]]:
    """The index and stated unit of the cells that answer to each key."""
    whole: dict[str, list[tuple[int, str]]] = {}
    without_unit: dict[str, list[tuple[int, str]]] = {}
    for index, cell in enumerate(row):
        whole.setdefault(heading_key(cell), []).append((index, ""))
        if match := _BRACKETED_UNIT.fullmatch(unicodedata.normalize("NFKC", cell)):
            without_unit.setdefault(heading_key(match[1]), []).append((index, match[2]))
    return without_unit | whole


def _heading(
    column: Column, row: list[str], named: dict[str, list[tuple[int, str]]], where: str
) -> Heading | None:
    cells = next((named[key] for key in column.keys if key in named), None)
    if cells is None:
        return None
    if len(cells) > 1:
        raise InputError(
            "repeated_column", f"{where}: two columns are named {column.name}; delete one."
        )
    index, unit = cells[0]
    if not unit or column.units is None:
        return Heading(index, row[index], None)
    factors = {heading_key(name): factor for name, factor in column.units.items()}
    if heading_key(unit) not in factors:
        raise InputError(
            "unknown_unit",
            f"{where}: {column.name} is in {quoted(unit)}; give it in {' or '.join(column.units)}.",
        )
    return Heading(index, row[index], factors[heading_key(unit)])
