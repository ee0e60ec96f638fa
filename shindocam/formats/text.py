"""Bytes to text, in the encodings that Windows and Japanese programs save."""

import codecs
import re
import unicodedata

from shindocam.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKED = (
    ((codecs.BOM_UTF8,), "utf-8-sig"),
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONTROLS = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]"
)
_SHIFT_JIS_PAIR = re.compile(rb"[\x81-\x9f\xe0-\xfc].", re.DOTALL)
# Symbols, kana and the 2,965 everyday kanji have first bytes up to this one.
_LAST_EVERYDAY_LEAD_BYTE = 0x98
_ENCODING_SAMPLE_BYTES = 1_000_000
_QUOTED_CHARACTERS = 40


def decode(data: bytes, source: str) -> str:
    """UTF-8, UTF-16 or UTF-32 with a mark, or Shift-JIS. Every line then ends in a line feed."""
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(
            "not_text", f"{source} is a workbook or an archive, not text; save it as CSV UTF-8."
        )
    marked = next((name for marks, name in _MARKED if data.startswith(marks)), None)
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        japanese = None if marked else _shift_jis(data)
        if japanese is None:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                "unknown_encoding",
                f"{source}, line {line}: the text is not UTF-8, UTF-16 or Shift-JIS; "
                "save it as UTF-8.",
            ) from None
        text = japanese
    # Old Windows programs end a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _shift_jis(data: bytes) -> str | None:
    """Other code pages often decode as Shift-JIS too, but into rare kanji and no kana."""
    pairs = _SHIFT_JIS_PAIR.findall(data[:_ENCODING_SAMPLE_BYTES])
    everyday = sum(pair[0] <= _LAST_EVERYDAY_LEAD_BYTE for pair in pairs)
    if 2 * everyday <= len(pairs):
        return None
    try:
        return data.decode("cp932")
    except UnicodeDecodeError:
        return None


def tidy(text: str) -> str:
    """One line in composed form, without the control characters that XML and SQL refuse."""
    spaced = re.sub(r"[^\S\u3000]+", " ", _CONTROLS.sub("", text))
    return unicodedata.normalize("NFC", spaced).strip()


def quoted(text: str) -> str:
    """A user's value, short enough and plain enough to stand in a one-line message."""
    shown = tidy(text[: 2 * _QUOTED_CHARACTERS])
    return f'"{shown[:_QUOTED_CHARACTERS]}…"' if len(shown) > _QUOTED_CHARACTERS else f'"{shown}"'
