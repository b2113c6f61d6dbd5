import gzip
import io
import os

import pytest

import kernel_rdf
from kernel_rdf import OutputError, Record, serialize, write

RECORD = Record(what="é")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def failing():
        yield from [RECORD] * 5000
        raise KeyboardInterrupt

    (path := tmp_path / "out.ttl").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write(failing(), path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out.ttl"])


def test_the_name_chooses_format_and_gzip_and_the_bytes_are_reproducible(tmp_path):
    for name in ("a.jsonld.gz", "b.jsonld.gz"):
        assert write([RECORD], tmp_path / name) == 1
    assert (tmp_path / "a.jsonld.gz").read_bytes() == (tmp_path / "b.jsonld.gz").read_bytes()
    assert gzip.decompress((tmp_path / "a.jsonld.gz").read_bytes()).decode() == serialize(RECORD, "json-ld")


def test_a_link_is_written_through_and_permissions_are_kept(tmp_path):
    (real := tmp_path / "real.anvl").touch(0o640)
    (link := tmp_path / "link.anvl").symlink_to(real)
    write(RECORD, link)
    assert link.is_symlink()
    assert (real.read_text("utf-8"), real.stat().st_mode & 0o777) == (str(RECORD), 0o640)


def test_a_file_can_be_converted_onto_itself(tmp_path):
    (path := tmp_path / "a.anvl").write_text("who :  a\n")
    kernel_rdf.convert(path, path)
    assert path.read_text() == "who: a\n"


def test_text_and_binary_files_are_both_taken():
    text, binary = io.StringIO(), io.BytesIO()
    write(RECORD, text, "anvl")
    write(RECORD, binary, "anvl")
    assert text.getvalue() == binary.getvalue().decode() == str(RECORD)


@pytest.mark.parametrize("name", ["absent/out.ttl", "."])
def test_an_unwritable_target_is_named(tmp_path, name):
    with pytest.raises(OutputError) as raised:
        write(RECORD, tmp_path / name)
    assert raised.value.source == str(tmp_path / name)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
def test_a_full_disk():
    with pytest.raises(OutputError, match="No space left"):
        write(RECORD, "/dev/full")


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("a.anvl", "who: a\n\n: refused\n", {}),
        ("a.anvl", "A title\n\nwho: a\n", {}),
        ("a.anvl", "who: a\n# a remark\n", {}),
        ("a.anvl", "who: a\n\n:: ark:/99999/a\n_export: no\n", {"public_only": True}),
        ("a.anvl", ":: ark:/99999/a\n", {"to_format": "ezid-upload"}),
        ("a.nt", '<x:a> <http://purl.org/dc/terms/title> "a" .\n<x:a> <x:other> "b" .\n', {}),
        ("a.nt", '<x:a> <http://purl.org/dc/elements/1.1/title> "a" .\n', {}),
        ("a.ttl", kernel_rdf.serialize(RECORD), {"profile": "dc"}),
    ],
)
def test_an_input_is_not_overwritten_with_less_than_it_holds(tmp_path, name, text, options):
    (path := tmp_path / name).write_text(text)
    (link := tmp_path / f"link-{name}").symlink_to(path)
    for target in (path, link):
        with pytest.raises(kernel_rdf.RecordError, match="left as it was"):
            kernel_rdf.convert(path, target, on_error=lambda _: None, **options)
    assert path.read_text() == text
    assert len(list(tmp_path.iterdir())) == 2
