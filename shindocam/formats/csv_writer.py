"""The one writer of CSV, whose text a spreadsheet never runs as a formula."""

import csv
import io
import math
import unicodedata
from collections.abc import Iterable, Sequence

Cell = str | float | None

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(
    header: Sequence[str], rows: Iterable[Iterable[Cell]], *, for_spreadsheet: bool = True
) -> bytes:
    """UTF-8. Pass numbers as numbers: a string is text. None and NaN leave the cell empty.

    `for_spreadsheet` adds Windows line ends and the byte-order mark without which Excel reads
    Japanese as Shift-JIS.
    """
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\r\n" if for_spreadsheet else "\n")
    writer.writerow(map(_written, header))
    writer.writerows(map(_written, row) for row in rows)
    return out.getvalue().encode("utf-8-sig" if for_spreadsheet else "utf-8", errors="replace")


def _written(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell if cell is not None and math.isfinite(cell) else None
    text = cell.replace("\r\n", "\n").replace("\r", "\n")
    # Japanese Excel also takes a full-width sign as the start of a formula.
    start = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return f"'{text}" if start.startswith(_FORMULA_STARTS) else text
