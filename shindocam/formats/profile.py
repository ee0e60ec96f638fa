"""A camera's profile as TOML, with errors that name the field and the remedy."""

import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import get_args

import tomli_w
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE, read_file
from shindocam.formats.text import decode, quoted
from shindocam.profile import Profile

# A full profile is under a kilobyte. This refuses a clip given in its place.
MAX_PROFILE_BYTES = MEGABYTE
# A Japanese keyboard types these for a space, and web pages paste them. TOML knows neither.
_WIDE_SPACES = str.maketrans("\u3000\u00a0", "  ")

ProfileSource = Profile | Mapping[str, object] | Path | str | None


def as_profile(source: ProfileSource) -> Profile:
    """A profile from itself, from the tables of one, or from the path of its TOML file."""
    if isinstance(source, Path | str):
        return read_profile(Path(source))
    return source if isinstance(source, Profile) else check_profile(source or {})


def read_profile(path: Path) -> Profile:
    return parse_profile(read_file(path, MAX_PROFILE_BYTES))


def parse_profile(data: bytes) -> Profile:
    text = decode(data, "The profile").translate(_WIDE_SPACES)
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause = error if isinstance(error, tomllib.TOMLDecodeError) else "a value is far too long"
        raise InputError(
            "profile_not_toml",
            f"The profile is not valid TOML: {cause}; write each line as key = value, with a "
            "decimal point, no unit, and straight quotes around words and colours.",
        ) from None
    return check_profile(tables)


def check_profile(tables: Mapping[str, object]) -> Profile:
    try:
        return Profile.model_validate(tables)
    except ValidationError as error:
        problem = error.errors()[0]
    if problem["type"] == "extra_forbidden":
        raise InputError("profile_unknown_key", _unknown_key(problem["loc"]))
    raise InputError(
        "profile_invalid", f"The profile's {_field(problem['loc'])} is wrong: {_fault(problem)}."
    )


def profile_toml(profile: Profile) -> str:
    """Only what is known, so that the rest is still estimated from each clip."""
    sections = []
    for name, tables in profile.model_dump(exclude_defaults=True).items():
        if isinstance(tables, tuple):
            sections += [f"[[{name}]]\n{tomli_w.dumps(table)}" for table in tables]
        else:
            sections.append(f"[{name}]\n{tomli_w.dumps(tables)}")
    return "\n".join(sections)


def _keys_by_table() -> dict[str, list[str]]:
    return {
        name: list(kind.model_fields)
        for name, field in Profile.model_fields.items()
        for kind in (*get_args(field.annotation), field.annotation)
        if isinstance(kind, type) and issubclass(kind, BaseModel)
    }


def _unknown_key(location: tuple[int | str, ...]) -> str:
    tables = _keys_by_table()
    key = str(location[-1])
    table = str(location[0]) if len(location) > 1 else None
    known = tables[table] if table else list(tables)
    if homes := [name for name, keys in tables.items() if key in keys]:
        remedy = f"it belongs under {' or '.join(homes)}."
    elif close := get_close_matches(key[:100].lower(), known, 1, cutoff=0.5):
        remedy = f"did you mean {close[0]}?"
    else:
        remedy = f"the choices are {', '.join(known)}."
    where = f" under {table}" if table else ""
    return f"The profile has an unknown key {quoted(key)}{where}; {remedy}"


def _field(location: tuple[int | str, ...]) -> str:
    """As in `pendulum[2].color`, counting from one as people do."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
    return "".join(parts).lstrip(".") or "shape"


def _fault(problem: ErrorDetails) -> str:
    table = problem["loc"][0] if problem["loc"] else "camera"
    if problem["type"] == "tuple_type" and len(problem["loc"]) == 1:
        return f"write [[{table}]], in double brackets, before each one"
    if problem["type"] == "model_type":
        return f"it should be a table of keys, such as those under [{table}]"
    plainer = {
        "string_pattern_mismatch": 'write a colour as "#rrggbb"',
        "tuple_type": "it should be a list in square brackets",
        "missing": "the list is too short",
        "too_long": f"the list may hold at most {problem.get('ctx', {}).get('max_length')} items",
    }
    stated = problem["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    return plainer.get(problem["type"], stated)
