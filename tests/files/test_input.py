import codecs
import gzip
import io
import random
import zipfile

import pytest

import kernel_rdf
from kernel_rdf import InputError, UsageError, parse, serialize
from tests.support import SYNTAXES

TEXT = "erc:\nwho: Müller, JOSÉ’S\nwhat: “Cafés” – 5 €\nwhere: ark:/99999/x\n"
RECORDS = parse(TEXT)


@pytest.mark.parametrize("form", ["anvl", *SYNTAXES])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_every_format_is_recognised_in_every_unicode_encoding(form, encoding, mark):
    data = (mark + serialize(RECORDS, form).replace("\n", "\r\n")).encode(encoding)
    warnings = []
    assert parse(data, on_warning=warnings.append) == parse(gzip.compress(data)) == RECORDS
    assert warnings == []


def test_windows_1252_is_read_even_when_it_comes_late():
    warnings = []
    records = parse(b"erc:\nwho: a\n\n" * 20_000 + TEXT.encode("cp1252"), on_warning=warnings.append)
    assert records[-1:] == RECORDS
    assert [(it.code, it.line, "--encoding" in it.message) for it in warnings] == [("not-utf8", 60_002, True)]


def test_a_file_joined_from_two_encodings():
    data = f"{TEXT}\n".encode("cp1252") + f"{TEXT}\n".encode() + "who: JOSÉ’S\nwhat: “É”".encode("cp1252")
    assert parse(data) == [*RECORDS, *RECORDS, *parse("who: JOSÉ’S\nwhat: “É”")]


def test_a_stray_byte_does_not_garble_the_rest_of_its_line():
    assert str(parse("what: crème – ".encode() + b"No\xebl")[0].what) == "crème – Noël"


def test_a_character_that_straddles_two_blocks_of_one_long_line():
    assert str(parse(("what: " + "漢😀é" * 50_000).encode())[0].what) == "漢😀é" * 50_000


def test_a_named_encoding_is_held_to():
    assert str(parse("who: Дмитрий".encode("koi8-r"), encoding="koi8-r")[0].who) == "Дмитрий"
    assert parse(codecs.BOM_UTF8 + TEXT.encode(), encoding="latin-1") == RECORDS
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        parse(TEXT.encode("cp1252"), encoding="utf-8")
    for name in ("nonesuch", "base64"):
        with pytest.raises(UsageError, match=name):
            parse(b"", encoding=name)


@pytest.mark.parametrize("encoding", ["ISO-8859-2", "Shift_JIS", "windows-1251"])
def test_xml_is_read_in_the_encoding_that_it_declares(encoding):
    word = {"ISO-8859-2": "Łódź", "Shift_JIS": "東京", "windows-1251": "Москва"}[encoding]
    xml = serialize(parse(f"what: {word}"), "rdf-xml").replace("UTF-8", encoding)
    assert str(parse(xml.encode(encoding))[0].what) == str(parse(xml)[0].what) == word


@pytest.mark.parametrize("form", [None, "anvl", *SYNTAXES])
@pytest.mark.parametrize("text", ["", "\n \n", "\ufeff"])
def test_empty_input_has_no_records(text, form):
    assert parse(text, form) == []


@pytest.mark.parametrize("form", ["anvl", *SYNTAXES])
def test_empty_output_is_valid(form):
    assert parse(serialize([], form), form) == []


def _office_file():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("[Content_Types].xml", "")
    return archive.getvalue()


@pytest.mark.parametrize(
    ("data", "seems"),
    [
        (b"%PDF-1.7\nTitle: x", "a PDF file"),
        (random.Random(0).randbytes(3000), "binary data"),
        (bytes(100), "binary data"),
        (_office_file(), "Word or Excel"),
        (b"<!DOCTYPE html>\n<p>who: x", "a web page"),
        (b"Dear reader,\n\nsee http://a.example/ for more.", "plain text"),
        (b"<records><record>x</record></records>", "XML with the root"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_record_is_named(data, seems):
    with pytest.raises(InputError, match=f"seems to be .*{seems}"):
        parse(data)


def test_rdf_in_a_file_named_anvl_is_not_misread(tmp_path):
    (path := tmp_path / "a.anvl").write_text(serialize(RECORDS), "utf-8")
    with pytest.raises(InputError, match="seems to be Turtle"):
        list(kernel_rdf.read(path))
    assert list(kernel_rdf.read(path, "ttl")) == RECORDS


@pytest.mark.parametrize(
    "data", [gzip.compress(TEXT.encode(), mtime=0)[:-6], b"\x1f\x8bjunk", b"PK\3\4junk"], ids=["cut", "gzip", "zip"]
)
def test_a_damaged_archive(data):
    with pytest.raises(InputError) as raised:
        parse(data)
    assert raised.value.code == "unreadable-input"


def test_reading_is_lazy():
    file = io.BytesIO(f"{TEXT}\n".encode() * 50_000)
    assert next(kernel_rdf.read(file)) == RECORDS[0]
    assert file.tell() < 200_000


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "absent.anvl", tmp_path):
        with pytest.raises(InputError, match="cannot open") as raised:
            list(kernel_rdf.read(path))
        assert raised.value.source == str(path)


@pytest.mark.parametrize(
    "member", ['<mets xmlns="http://www.loc.gov/METS/"><a>b</a></mets>', "<?xml version='1.0'?><a/>", '{"size": 3}']
)
def test_an_archives_other_xml_and_json_is_skipped(member):
    archive, warnings = io.BytesIO(), []
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("manifest", member)
        members.writestr("a.anvl", TEXT)
        members.writestr("b.xml", serialize(RECORDS, "rdf-xml"))
    assert parse(archive.getvalue(), on_warning=warnings.append) == RECORDS * 2
    assert [(it.code, it.source) for it in warnings] == [("skipped-member", "/manifest")]


@pytest.mark.parametrize("padding", [0, 300_000])
def test_a_guessed_encoding_is_told_even_if_the_rdf_then_fails(padding):
    data, warnings = b'<x:a> <x:b> "c" .\n' * (1 + padding // 18) + b'<x:a> <x:b> "\xe9" oops .\n', []
    with pytest.raises(InputError, match="not valid Turtle"):
        kernel_rdf.convert(io.BytesIO(data), io.BytesIO(), on_warning=warnings.append)
    assert [warning.code for warning in warnings] == ["not-utf8"]


def test_a_table_is_not_read_as_anvl():
    with pytest.raises(InputError, match="seems to be CSV"):
        parse(b"who,what,where\nA,Part one: x,http://a.example/\n", "anvl")


def test_an_address_is_not_taken_for_a_missing_file():
    with pytest.raises(kernel_rdf.InputError, match=r"not fetched.*harvest"):
        list(kernel_rdf.read("https://repository.example/oai"))
