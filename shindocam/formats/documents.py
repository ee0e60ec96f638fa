"""JSON and XML from outside, with every fault turned into a message that says where it is."""

import json
import re
from contextlib import suppress
from typing import Any, TypeVar
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from pydantic import BaseModel, ConfigDict, ValidationError

from shindocam.errors import InputError
from shindocam.formats.text import decode, tidy

_DECLARED_CODE_PAGE = re.compile(
    rb"<\?xml[^>]{,80}encoding=.((?:iso-8859-|windows-|cp)\d+|euc-\w+|gb\w+|big5)", re.IGNORECASE
)


class JsonShape(BaseModel):
    """The fields of a JSON object that are read. Others are ignored."""

    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)


Shape = TypeVar("Shape", bound=JsonShape)


def document_text(data: bytes, source: str) -> str:
    """`decode`, but an XML declaration can also name another code page."""
    if declared := _DECLARED_CODE_PAGE.match(data):
        with suppress(UnicodeDecodeError, LookupError):
            return data.decode(declared[1].decode())
    return decode(data, source)


def parse_json(text: str, source: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        where = f"{source}, line {error.lineno}, column {error.colno}"
    except (RecursionError, ValueError):
        where = source
    raise InputError("broken_json", f"{where}: this is not valid JSON; export it again.")


def shaped(shape: type[Shape], value: object, where: str) -> Shape:
    try:
        return shape.model_validate(value)
    except ValidationError as error:
        fault = error.errors()[0]
        field = ".".join(map(str, fault["loc"])) or "the entry"
        reason = "Input should be an object" if fault["type"] == "model_type" else fault["msg"]
        raise InputError("bad_field", f"{where}: {tidy(field)} is wrong. {reason}.") from None


def parse_xml(text: str, source: str) -> Element:
    """Entities are refused: they can read files, or swell without end."""
    try:
        root: Element = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(
            "xml_entities", f"{source} declares XML entities, which no feed uses; remove them."
        ) from None
    except ParseError as error:
        raise InputError(
            "broken_xml",
            f"{source}, line {error.position[0]}: this is not well-formed XML; download it again.",
        ) from None
    return root


def text_at(element: Element, path: str) -> str:
    """The text at a path of names in any namespace, or an empty string."""
    return tidy(element.findtext(any_namespace(path)) or "")


def any_namespace(path: str) -> str:
    return "/".join(f"{{*}}{name}" for name in path.split("/"))
