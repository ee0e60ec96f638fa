"""The files inside tar, gzip and zip archives, nested too, streamed under limits."""

import gzip
import io
import math
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

from shindocam.errors import InputError
from shindocam.formats.files import MEGABYTE, check_size
from shindocam.formats.text import decode, tidy

# NIED's bundles are a tar of tar.gz files, three layers; people zip that, and then the folder.
MAX_LAYERS = 6
# K-NET and KiK-net together would give 7,300 records, and NIED adds plots of each.
MAX_FILES = 30_000
# An hour of six channels as CSV.
MAX_MEMBER_BYTES = 32 * MEGABYTE
# Five minutes from every station would be 2 GB.
MAX_UNPACKED_BYTES = 4000 * MEGABYTE
# Records compress about fivefold. An archive that swells far more is built to exhaust us.
MAX_EXPANSION = 100
ALWAYS_ALLOWED_BYTES = 64 * MEGABYTE
# A zip is read from its end, so one inside another archive must be held whole.
MAX_INNER_ZIP_BYTES = 250 * MEGABYTE
# tarfile holds a member's extended header in memory, however long it claims to be.
_MAX_TAR_HEADER_BYTES = MEGABYTE
_NAME_CHARACTERS = 200

_DAMAGE = (
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    IndexError,
    OverflowError,
    RuntimeError,
)


@dataclass(frozen=True)
class Problem:
    """A file that could not be used, while the others were."""

    file: str
    code: str
    message: str


class _OverLimitError(InputError):
    """Ends the whole reading, where other faults end one file's."""


class _Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class _Budget:
    def __init__(self, source: str, packed_bytes: int) -> None:
        self.source = source
        self.files = self.bytes = 0
        allowed = max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * packed_bytes)
        self.max_bytes = min(allowed, MAX_UNPACKED_BYTES)

    def spend(self, size_bytes: int) -> None:
        self.bytes += size_bytes
        if self.bytes > self.max_bytes:
            raise _OverLimitError(
                "archive_too_large",
                f"{self.source} unpacks to over {self.max_bytes // MEGABYTE} MB; "
                "pack the records alone, in smaller bundles.",
            )

    def check_files(self, more: int) -> None:
        if self.files + more > MAX_FILES:
            raise _OverLimitError(
                "too_many_files", f"{self.source} holds over {MAX_FILES:,} files; split it."
            )

    def count_file(self) -> None:
        self.check_files(1)
        self.files += 1


class _Stream(io.RawIOBase):
    """A stream whose first block can be looked at, and which pays for what it unpacks."""

    def __init__(self, inner: _Readable, budget: _Budget | None) -> None:
        self._inner, self._budget = inner, budget
        self.head = self._unread = inner.read(tarfile.BLOCKSIZE)
        self._position = 0
        self.stop_at = math.inf

    def read(self, size: int = -1) -> bytes:
        data, self._unread = self._unread[:size], self._unread[size:]
        data += self._inner.read(size - len(data))
        self._position += len(data)
        if self._budget:
            self._budget.spend(len(data))
        if self._position > self.stop_at:
            raise tarfile.HeaderError
        return data

    def whole(self, max_bytes: int, name: str) -> bytes:
        data = bytearray()
        while piece := self.read(MEGABYTE):
            data += piece
            check_size(len(data), max_bytes, name)
        return bytes(data)


def unpack(name: str, data: bytes) -> Iterator[tuple[str, bytes] | Problem]:
    """Each plain file's name and content. A file that is no archive yields itself.

    Nothing is written to disk, and links are not followed.
    """
    budget = _Budget(name, len(data))
    if _is_zip(data):
        return _guarded(name, _zip_files(name, data, budget, 1))
    return _guarded(name, _files(name, io.BytesIO(data), budget, 0, compressed=False))


_Found = Iterator[tuple[str, bytes] | Problem]


def _guarded(name: str, found: _Found) -> _Found:
    try:
        yield from found
    except _OverLimitError:
        raise
    except InputError as error:
        yield Problem(name, error.code, error.message)
    except _DAMAGE:
        damaged = InputError("damaged_archive", f"{name} is damaged or cut off; download it again.")
        yield Problem(name, damaged.code, damaged.message)


def _files(name: str, inner: _Readable, budget: _Budget, layers: int, compressed: bool) -> _Found:
    stream = _Stream(inner, budget if compressed else None)
    if layers > MAX_LAYERS:
        raise _OverLimitError(
            "archive_too_deep",
            f"{budget.source} nests archives over {MAX_LAYERS} deep; unpack it and pack it once.",
        )
    if stream.head.startswith(b"\x1f\x8b"):
        unzipped = gzip.GzipFile(fileobj=stream, mode="rb")
        yield from _files(name, unzipped, budget, layers + 1, compressed=True)
    elif stream.head[257:262] == b"ustar":
        yield from _tar_files(name, stream, budget, layers + 1)
    elif _is_zip(stream.head):
        yield from _zip_files(name, stream.whole(MAX_INNER_ZIP_BYTES, name), budget, layers + 1)
    else:
        yield name, stream.whole(MAX_MEMBER_BYTES, name)


def _tar_files(name: str, stream: _Stream, budget: _Budget, layers: int) -> _Found:
    stream.stop_at = _MAX_TAR_HEADER_BYTES
    with tarfile.open(fileobj=stream, mode="r|", encoding="latin-1") as tar:
        for member in tar:
            budget.count_file()
            stream.stop_at = member.offset_data + member.size + _MAX_TAR_HEADER_BYTES
            if member.isfile() and (content := tar.extractfile(member)):
                path = _member_path(name, member.name, "latin-1")
                # A sparse member's holes are not in the archive, so they count as unpacked.
                yield from _guarded(path, _files(path, content, budget, layers, member.issparse()))


def _zip_files(name: str, data: bytes, budget: _Budget, layers: int) -> _Found:
    # zipfile would list every entry before the first could be counted.
    budget.check_files(data.count(b"PK\x01\x02"))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" in archive.namelist():
            raise InputError("not_text", f"{name} is a workbook, not text; save it as CSV UTF-8.")
        for member in archive.infolist():
            budget.count_file()
            if not member.filename.endswith("/"):
                path = _member_path(name, member.filename, "cp437")
                yield from _guarded(path, _zip_member(path, archive, member, budget, layers))


def _zip_member(
    path: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, budget: _Budget, layers: int
) -> _Found:
    encrypted = member.flag_bits & 1
    # zipfile cannot bound what the other methods unpack in one step.
    if encrypted or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            "unsupported_archive",
            f"{path} has a password or an unusual compression; pack it as a plain zip.",
        )
    with archive.open(member) as content:
        yield from _files(path, content, budget, layers, compressed=True)


def _is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def _member_path(archive: str, name: str, assumed_encoding: str) -> str:
    """Japanese Windows stores names in Shift-JIS and does not say so."""
    with suppress(UnicodeEncodeError, InputError):
        name = decode(name.encode(assumed_encoding), archive)
    return f"{archive}/{tidy(name[-_NAME_CHARACTERS:]).removeprefix('./')}"
