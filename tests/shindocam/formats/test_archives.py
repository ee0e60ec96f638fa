import gzip
import io
import tarfile
import tracemalloc
import zipfile

import pytest

from shindocam.formats import archives
from shindocam.formats.archives import Problem, unpack
from shindocam.formats.files import MEGABYTE, read_file
from tests.support.formats import refusal, tar_of, zip_of


def outcomes(data):
    return {
        (found.file, found.code) if isinstance(found, Problem) else found
        for found in unpack("all", data)
    }


def test_archives_of_each_kind_nest():
    inner = tar_of({"./a.txt": b"a", "z.zip": zip_of({"b.gz": gzip.compress(b"b")})}, "w:gz")
    assert outcomes(zip_of({"folder/": b"", "t.tgz": inner, "観測.csv": b"c"})) == {
        ("all/t.tgz/a.txt", b"a"),
        ("all/t.tgz/z.zip/b.gz", b"b"),
        ("all/観測.csv", b"c"),
    }


def test_names_from_japanese_windows_are_readable():
    data = zip_of({"XXXX.csv": b"c"}).replace(b"XXXX", "観測".encode("cp932"))
    assert outcomes(data) == {("all/観測.csv", b"c")}


def test_a_damaged_member_does_not_stop_the_others():
    cut = tar_of({"a": bytes(range(256)) * 40}, "w:gz")[:100]
    odd = zip_of({"b": b"b"}, zipfile.ZIP_BZIP2)
    assert outcomes(tar_of({"cut.tgz": cut, "odd.zip": odd, "good": b"g"})) == {
        ("all/cut.tgz", "damaged_archive"),
        ("all/odd.zip/b", "unsupported_archive"),
        ("all/good", b"g"),
    }


def test_links_are_not_followed(tmp_path):
    (tmp_path / "private").write_text("private")
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as tar:
        link = tarfile.TarInfo("link")
        link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path / "private")
        tar.addfile(link)
    assert outcomes(out.getvalue()) == set()


def test_nesting_is_limited():
    data = b"x"
    for _ in range(archives.MAX_LAYERS):
        data = zip_of({"z": data})
    assert len(outcomes(data)) == 1
    assert refusal(outcomes, gzip.compress(data)).code == "archive_too_deep"


@pytest.mark.parametrize("pack", [tar_of, zip_of])
def test_the_number_of_files_is_limited(pack, monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILES", 3)
    assert refusal(outcomes, pack(dict.fromkeys("abcd", b""))).code == "too_many_files"


def swelling(member):
    """A megabyte of gzip that holds a tar with one member of a gigabyte."""
    member.size = 1000 * MEGABYTE
    return gzip.compress(member.tobuf(tarfile.USTAR_FORMAT)) + gzip.compress(bytes(MEGABYTE)) * 1000


@pytest.mark.parametrize(
    ("kind", "code"), [(tarfile.REGTYPE, "archive_too_large"), (tarfile.XHDTYPE, "damaged_archive")]
)
def test_an_archive_that_swells_is_refused_in_little_memory(kind, code):
    member = tarfile.TarInfo("zeros")
    member.type = kind
    data = swelling(member)
    tracemalloc.start()
    try:
        found = {refusal(outcomes, data).code} if kind == tarfile.REGTYPE else outcomes(data).pop()
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert code in found
    assert peak_bytes < 2 * archives.MAX_MEMBER_BYTES


def test_a_named_file_must_exist_and_fit(tmp_path):
    path = tmp_path / "a"
    assert refusal(read_file, path).code == "unreadable_file"
    path.write_bytes(b"1234")
    assert read_file(path, 4) == b"1234"
    assert refusal(read_file, path, 3).code == "file_too_large"
