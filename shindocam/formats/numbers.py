"""Numbers as people type them and spreadsheets format them."""

import math
import re
import unicodedata

from shindocam.errors import InputError
from shindocam.formats.text import quoted

Range = tuple[float, float]
ANY: Range = (-math.inf, math.inf)

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?(\d+|\d{1,3}([. ]\d{3})+),\d+(e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?", re.ASCII)
# 1,234 and 1.234 are each a little over one to some and over a thousand to others.
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_MINUS_SIGNS = str.maketrans("−‐–ー", "----")


def shows_decimal_comma(cell: str) -> bool:
    text = _plain_characters(cell) if "," in cell else ""
    return bool(_DECIMAL_COMMA.fullmatch(text)) and not _EITHER.fullmatch(text)


def parse_number(
    cell: str, field: str, within: Range = ANY, *, decimal_comma: bool = False
) -> float:
    """A finite number. `field` begins any message, as in "sites.csv, line 3: lat".

    `decimal_comma` says that other numbers in the same file are written like 12,5.
    """
    text = _plain_characters(cell)
    if not text:
        raise InputError("missing_value", f"{field} is empty; fill it in or delete the row.")
    if _EITHER.fullmatch(text) and ("," in text) != decimal_comma:
        raise InputError(
            "ambiguous_number",
            f"{field} is {quoted(cell)}, which can be read in two ways; "
            "write numbers with a decimal point and no thousands separator.",
        )
    if _DECIMAL_COMMA.fullmatch(text):
        text = re.sub("[. ]", "", text).replace(",", ".")
    elif _GROUPED.fullmatch(text):
        text = re.sub("[, ]", "", text)
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text)):
        raise InputError(
            "not_a_number",
            f"{field} is {quoted(cell)}, not a finite number; correct it or delete the row.",
        )
    return check_range(number, field, within)


def check_range(number: float, field: str, within: Range) -> float:
    low, high = within
    if not math.isfinite(number):
        raise InputError("not_a_number", f"{field} is {number}, not a finite number; correct it.")
    if not low <= number <= high:
        raise InputError(
            "out_of_range", f"{field} is {number:g}; it must be from {low:g} to {high:g}."
        )
    return number


def _plain_characters(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).translate(_MINUS_SIGNS).strip().lower()
