"""Times as Japanese agencies and international feeds write them."""

import re
from datetime import UTC, datetime, timedelta, timezone

from shindocam.errors import InputError
from shindocam.formats.text import quoted

JST = timezone(timedelta(hours=9), "JST")
# From before the first strong-motion record; beyond these a date is a slip or a placeholder.
YEARS = range(1900, 2200)

_NUMERIC = re.compile(r"(\d{4})\D+" + r"(\d\d?)\D+" * 4 + r"(\d\d?(?:\.\d+)?)", re.ASCII)


def japan_time(text: str, field: str) -> datetime:
    """Year, month, day, hour, minute and second in JST, with any separators; returned in UTC."""
    try:
        if match := _NUMERIC.fullmatch(text.strip()):
            year, month, day, hour, minute = map(int, match.groups()[:5])
            start = datetime(year, month, day, hour, minute, tzinfo=JST)
            if year in YEARS and float(match[6]) < 61:
                return (start + timedelta(seconds=float(match[6]))).astimezone(UTC)
    except ValueError:
        pass
    raise _bad_time(text, field, "2024/01/01 16:10:09")


def iso_time(text: str, field: str) -> datetime:
    """ISO 8601, in UTC unless it says otherwise."""
    try:
        time = datetime.fromisoformat(text.strip())
        if time.year in YEARS:
            return time.replace(tzinfo=time.tzinfo or UTC).astimezone(UTC)
    except ValueError:
        pass
    raise _bad_time(text, field, "2024-01-01T07:10:09Z")


def _bad_time(text: str, field: str, example: str) -> InputError:
    return InputError(
        "not_a_time", f"{field} is {quoted(text)}, not a date and time; write it like {example}."
    )
