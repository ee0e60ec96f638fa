"""The one reader of tables, which takes them as Excel and people save them."""

import csv
import io
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TypeVar

import numpy as np

from shindocam.errors import InputError
from shindocam.formats.headers import Column, Header, Heading, find_header
from shindocam.formats.numbers import ANY, Range, check_range, parse_number, shows_decimal_comma
from shindocam.formats.positions import check_position
from shindocam.formats.text import decode, quoted, tidy
from shindocam.motion import Floats

__all__ = ["LAT", "LON", "Column", "Table", "parse_table", "read_table"]

LAT = Column("lat", "latitude", "緯度", "北緯", "観測点緯度")
LON = Column("lon", "longitude", "lng", "long", "経度", "東経", "観測点経度")

# Japan has about 4,400 intensity stations and 110,000 designated shelters.
MAX_ROWS = 200_000
# Longer than any name or address; a longer cell is a quote that swallowed its neighbours.
MAX_TEXT_CHARACTERS = 500
MAX_LINE_CHARACTERS = 100_000
# Excel can save every row of its sheet, however few are filled.
_SHEET_ROWS = 1_048_576
_DECIMAL_MARK_SAMPLE_ROWS = 1000

Choice = TypeVar("Choice")


@dataclass(frozen=True)
class Table:
    """The cells of the columns that were asked for. A bad cell's message names line and column."""

    source: str
    headings: Mapping[str, Heading]
    lines: Sequence[int]
    """Each row's line in the file, from 1."""
    cells: Mapping[str, Sequence[str]]

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def where(self, row: int) -> str:
        return f"{self.source}, line {self.lines[row]}"

    def texts(self, name: str) -> list[str]:
        """An absent column gives empty strings."""
        texts = [tidy(cell) for cell in self._column(name)]
        for row, text in enumerate(texts):
            if len(text) > MAX_TEXT_CHARACTERS:
                raise InputError(
                    "text_too_long",
                    f"{self.where(row)}: {name} is longer than {MAX_TEXT_CHARACTERS} characters; "
                    "shorten it.",
                )
        return texts

    def numbers(self, name: str, within: Range = ANY, default: float | None = None) -> Floats:
        """In the column's own unit. `default` stands for empty cells and for an absent column."""
        cells = self._column(name)
        numbers = self._plain_numbers(cells)
        if numbers is None:
            numbers = np.array([self._number(name, *cell, default) for cell in enumerate(cells)])
        given = np.array([bool(cell) for cell in cells], dtype=bool)
        if name in self and (factor := self.headings[name].factor):
            with np.errstate(over="ignore"):
                numbers[given] *= factor
        inside = np.isfinite(numbers) & (numbers >= within[0]) & (numbers <= within[1])
        for row in np.flatnonzero(given & ~inside):
            check_range(float(numbers[row]), f"{self.where(int(row))}: {name}", within)
        return numbers

    def positions(self) -> tuple[Floats, Floats]:
        """The columns `LAT` and `LON`."""
        lat, lon = self.numbers(LAT.name), self.numbers(LON.name)
        for row in np.flatnonzero((np.abs(lat) > 90) | (np.abs(lon) > 180)):
            check_position(float(lat[row]), float(lon[row]), self.where(int(row)))
        return lat, lon

    def choices(
        self, name: str, meanings: Mapping[str, Choice], default: Choice | None = None
    ) -> list[Choice]:
        """What each cell means, whatever its case or character width."""
        known = {_folded(word): meaning for word, meaning in meanings.items()}
        chosen = []
        for row, cell in enumerate(self._column(name)):
            meaning = known.get(_folded(cell)) if cell else default
            if meaning is None:
                raise InputError(
                    "unknown_choice",
                    f"{self.where(row)}: {name} is {quoted(cell)}; "
                    f"write one of {', '.join(meanings)}.",
                )
            chosen.append(meaning)
        return chosen

    def _column(self, name: str) -> Sequence[str]:
        return self.cells.get(name) or [""] * len(self)

    def _plain_numbers(self, cells: Sequence[str]) -> Floats | None:
        """The quick way, for the usual column that holds nothing but plain numbers."""
        if self._decimal_comma or any("_" in cell for cell in cells):
            return None
        try:
            return np.array(cells, dtype=np.float64)
        except ValueError:
            return None

    def _number(self, name: str, row: int, cell: str, default: float | None) -> float:
        if not cell and default is not None:
            return float(default)
        return parse_number(cell, f"{self.where(row)}: {name}", decimal_comma=self._decimal_comma)

    @cached_property
    def _decimal_comma(self) -> bool:
        return any(
            shows_decimal_comma(cell)
            for cells in self.cells.values()
            for cell in cells[:_DECIMAL_MARK_SAMPLE_ROWS]
        )


def read_table(
    data: bytes, columns: Sequence[Column], *, max_rows: int = MAX_ROWS, source: str = "The table"
) -> Table:
    """Read `columns` from comma-, tab- or semicolon-separated text. Others are ignored."""
    return parse_table(decode(data, source), columns, max_rows=max_rows, source=source)


def parse_table(text: str, columns: Sequence[Column], *, max_rows: int, source: str) -> Table:
    """`read_table`, for text that `decode` has already given."""
    header = find_header(text, columns, source)
    too_many = InputError("too_many_rows", f"{source} has over {max_rows:,} rows; split it.")
    if text.count("\n") > max_rows + _SHEET_ROWS:
        raise too_many
    lines: list[int] = []
    cells: dict[str, list[str]] = {name: [] for name in header.headings}
    for line, row in _rows(text, header, source):
        if len(lines) == max_rows:
            raise too_many
        lines.append(line)
        for name, heading in header.headings.items():
            cells[name].append(row[heading.index].strip() if heading.index < len(row) else "")
    return Table(source, header.headings, lines, cells)


def _rows(text: str, header: Header, source: str) -> Iterator[tuple[int, list[str]]]:
    body = islice(_bounded_lines(text, source), header.last_line, None)
    reader = csv.reader(body, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line = header.last_line + 1
    try:
        for row in reader:
            if "".join(row[header.width :]).strip():
                raise InputError(
                    "too_many_cells",
                    f"{source}, line {line} has {len(row)} cells and the header {header.width}; "
                    f"put quotes around any value that holds {header.delimiter!r}.",
                )
            is_comment = len(row) == 1 and row[0].startswith("#")
            if "".join(row).strip() and not is_comment:
                yield line, row
            line = header.last_line + reader.line_num + 1
    except csv.Error:
        raise InputError(
            "broken_quotes",
            f"{source}, line {line}: a quotation mark is not closed at the end of its cell; "
            "close or delete it.",
        ) from None


def _bounded_lines(text: str, source: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), start=1):
        if len(line) > MAX_LINE_CHARACTERS:
            raise InputError(
                "line_too_long", f"{source}, line {number} is too long to be a row; delete it."
            )
        yield line


def _folded(word: str) -> str:
    return "".join(unicodedata.normalize("NFKC", word).casefold().split())
