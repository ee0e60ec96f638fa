"""The building blocks of requests and answers."""

import unicodedata
from datetime import UTC, datetime
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints


class Given(BaseModel):
    """What a client sends. A mistyped key, NaN and infinity are refused by name."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Shown(BaseModel):
    """What the API answers, filled from a row's attributes."""

    model_config = ConfigDict(
        from_attributes=True, json_schema_serialization_defaults_required=True
    )


def _one_line(text: str) -> str:
    if any(unicodedata.category(character) == "Cc" for character in text):
        raise ValueError("Write it on one line, without control characters")
    return text


def _plausible(instant: datetime) -> datetime:
    if not 1900 <= instant.year < 2200:
        raise ValueError("The year must lie between 1900 and 2199")
    return instant.astimezone(UTC)


Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200),
    AfterValidator(_one_line),
]
Instant = Annotated[
    AwareDatetime,
    AfterValidator(_plausible),
    Field(description="With its zone, as in 2026-03-14T09:26:00+09:00."),
]
Password = Annotated[str, Field(max_length=1000, json_schema_extra={"format": "password"})]
