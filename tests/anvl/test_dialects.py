import io
import zipfile

import pytest

import kernel_rdf
from kernel_rdf import Value, parse, serialize
from tests.support import EXAMPLES, canonical, objects, problems
from tests.test_round_trip import check_round_trip


def read(text, **options):
    records = parse(text, **options)
    check_round_trip(records, **options)
    return records


@pytest.mark.parametrize("gap", ["", "\n", "\n# policy\n"])
@pytest.mark.parametrize(("segment", "number"), [("erc-support", 21), ("erc-about", 11), ("ERC-From", 31)])
def test_bare_hs_belong_to_an_ark_segment(gap, segment, number):
    text = f"erc:\nwho: Author\n{gap}{segment}:\nwho: Archive\nwhere: ark:/99999/policy\n"
    (record,) = read(text)
    assert objects(text, f"erc:h{number}") == ['"Archive"']
    assert objects(text, "dcterms:creator") == ['"Author"']
    assert record.subject.startswith("urn:uuid:")
    assert problems(text) == []


def test_the_drafts_empty_story_label_opens_no_segment():
    text = "erc:\nwho: Author\nsupport-erc:\nwho: Archive\n"
    assert objects(text, "erc:h1") == ['"Archive"', '"Author"']
    assert problems(text) == [("repeated-h", 4)]


def test_a_second_erc_gives_neither_subject_nor_dublin_core():
    text = "erc:\nwho: First\nerc:\nwho: Second\nwhere: ark:/99999/x\n"
    (record,) = read(text)
    assert objects(text, "erc:h1") == ['"First"', '"Second"']
    assert objects(text, "dcterms:creator") == ['"First"']
    assert record.subject.startswith("urn:uuid:")
    assert problems(text) == [("second-erc", 3)]


@pytest.mark.parametrize(
    ("line", "derived"),
    [
        ("who: Tang, Ning,", "Ning Tang"),
        ("who: McCartney, Paul, Sir,,", "Sir Paul McCartney"),
        ("who: Cao, Yin, 1658-1712,", "Cao, Yin, 1658-1712,"),
        ("who: Acme,", "Acme,"),
        ("what: Raven, The,", "The Raven"),
        ("what: Letters, diaries,", "Letters, diaries,"),
    ],
)
def test_the_trailing_comma_of_2010(line, derived):
    assert objects(line, "dcterms:creator") + objects(line, "dcterms:title") == [f'"{derived}"']
    assert read(line)[0].elements[0].values[0].natural == derived
    assert canonical(line) == line + "\n"


def test_qualifiers_dotted_labels_and_h9():
    text = "x(h9):\nwhen/published: 2001\nlocal.code: a\n!flag: b\n_private: c\n"
    assert read(text)[0].dialect == "erc"
    assert objects(text, "erc:h3") == ['"2001"']
    assert objects(text, "kr:completeness") == ["kr:stub"]
    assert [objects(text, f"label:{name}") for name in ("local.code", "_x0021_flag")] == [['"a"'], ['"b"']]


def test_a_registry_is_not_an_erc_and_its_records_stay_apart():
    text = "".join(f"naa:\nwho: Library {n} (=) L{n}\nwhat: {n}\nwhere: http://shared.example/\n\n" for n in range(30))
    assert len(read(text)) == 30
    assert objects(text, "kr:completeness") == []


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        (":: ark:/99999/x", "ezid"),
        ("success: ark:/99999/x", "ezid"),
        ("_target: http://a.example/", "ezid"),
        ("Datacite.Title: x", "ezid"),
        ("erc: who: a%0Awhat: b", "ezid"),
        ("erc:\ndc.title: a%20b", "erc"),
        ("erc: a | b | 2000 | http://a.example/%0Ax", "erc"),
        ("erc:\nsuccess: yes", "erc"),
    ],
)
def test_the_dialect_is_recognised_for_each_record(text, dialect):
    assert [record.dialect for record in read(f"erc:\n\n{text}\n\nerc:")] == ["erc", dialect, "erc"]


def test_ezid_values():
    (record,) = read(
        ":: ark:/99999/x\nerc.who: A; &quot;B&quot;; C%3BD\nerc.what: a; b | c %2520 5% %sc %E9\n"
        "erc.when: (%3Aunav)\ndatacite.publicationyear: 2001\nodd%3Aname: x\n"
    )
    assert [value.text for value in record.who] == ["A", "&quot;B&quot;", "C;D"]
    assert record.what == (Value("a; b | c %20 5% %sc é"),)
    assert record.when == (Value(codes=["unav"]),)
    assert str(record.get("date")) == "2001"
    assert record.elements[-1].label == "odd:name"


def test_an_embedded_record():
    text = ":: ark:/99999/x\nerc: # private%0Aerc:%0Awho: A; B%0Awhat: Long%0A  title"
    text += "%0Awhen: 2001%0Awhere: here\nnote: outside\n"
    (record,) = read(text)
    assert record.is_complete
    assert str(record.what) == "Long title"
    assert [element.embedded for element in record.elements] == [False, False, *[True] * 5, False]
    assert problems(text) == []


XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<resource xmlns="http://datacite.org/schema/kernel-4"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<creators><creator><creatorName>Ñu, Ana</creatorName></creator>
<creator><creatorName>(:unav)</creatorName></creator></creators>

<titles><title xml:lang="es">Aves</title><title titleType="Subtitle">Censo</title></titles>
<description>
Methods: counting
</description>
<relatedItems><relatedItem><titles><title>Other</title></titles></relatedItem></relatedItems>
<publisher>Archivo</publisher><publicationYear>2019</publicationYear><resourceType resourceTypeGeneral="Dataset"/>
</resource>"""


@pytest.mark.parametrize("value", [XML, XML.replace("\n", "%0A"), "\n" + XML])
def test_datacite_xml_is_kept_and_derived_from(value):
    text = f"_profile: datacite\ndatacite: {value}\n_target: http://a.example/\n"
    (record,) = read(text)
    assert str(record.get("datacite")) == XML
    derived = [objects(text, f"dcterms:{name}") for name in ("creator", "title", "publisher", "date", "type")]
    assert derived == [['"Ñu, Ana"'], ['"Aves"@es'], ['"Archivo"'], ['"2019"^^xsd:gYear'], ['"Dataset"']]
    assert problems(text) == []


@pytest.mark.parametrize("xml", ["<resource><title>", '<!DOCTYPE r [<!ENTITY a "b">]><r>&a;</r>', "<a>" * 200])
def test_unreadable_datacite_xml_is_kept_with_a_warning(xml):
    assert str(read(f"datacite: {xml}")[0].get("datacite")) == xml
    assert problems(f"datacite: {xml}") == [("bad-datacite", 1)]


def test_a_log_is_one_record_a_line():
    text = "success: ark:/99999/a\nerror: bad request\nsuccess: doi:10.5072/b | ark:/b5072/b\n"
    records = parse(text, on_error=lambda _: None)
    check_round_trip(records)
    assert [record.subject for record in records] == ["info:ark/99999/a", "info:doi/10.5072/B"]
    assert str(records[1]) == "success: doi:10.5072/b | ark:/b5072/b\n"
    assert objects(str(records[1]), "kr:identifier") == ['"doi:10.5072/b"']
    assert problems(text) == [("failed-request", 2)]


def test_a_repeated_label_is_merged_since_ezid_would_refuse_it():
    text = "erc.who: A\ndc.type: x\nerc.who: B\ndc.type: y\n"
    assert str(read(text)[0]) == "erc.who: A; B\ndc.type: x; y\n"
    assert problems(text) == [("repeated-label", 3), ("repeated-label", 4)]


def test_any_record_from_rdf_can_be_written_for_ezid():
    turtle = serialize(parse("erc: A%sc a; B | 5% | 2001\nwho: C\nwhere: x\nwhere: y\ntitle: T\nLocal: a | b"))
    expected = "erc.who: A%3B a; B; C\nerc.what: 5%25\nerc.when: 2001\nerc.where: x; y\ndc.title: T\nlocal: a | b\n"
    assert canonical(turtle, dialect="ezid") == expected


def test_records_that_are_not_public_are_counted_or_left_out():
    text = "".join(f":: ark:/99999/{n}\n{line}\n\n" for n, line in enumerate(["_status: public", "_export: no"]))
    text += ":: ark:/99999/2\n_status: unavailable | withdrawn\n\n:: ark:/99999/3\n_status: reserved\n"
    warnings = []
    assert len(parse(text, on_warning=warnings.append)) == 4
    assert [(it.code, it.message[:9]) for it in warnings] == [("not-public", "3 records")]
    for form in (text, serialize(parse(text))):
        assert [record.subject for record in parse(form, public_only=True)] == ["info:ark/99999/0"]


def test_bagit_tags_are_plain_by_name_or_on_request(tmp_path):
    text = "Contact-Name:, A; B | (:unav) %sc\nExternal-Description: one\n  two\n"
    (tmp_path / "bag-info.txt").write_text(text)
    (record,) = kernel_rdf.read(tmp_path / "bag-info.txt")
    assert [record] == read(text, dialect="plain")
    assert record.get("contact-name") == (Value(", A; B | (:unav) %sc"),)


def test_a_zipped_batch_download():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.write(EXAMPLES / "ezid-batch.anvl", "batch.txt")
        members.writestr("__MACOSX/._batch.txt", b"\0\5\x16\7")
        members.writestr("scan.png", b"\x89PNG")
    warnings = []
    assert parse(archive.getvalue(), on_warning=warnings.append) == list(kernel_rdf.read(EXAMPLES / "ezid-batch.anvl"))
    assert [warning.code for warning in warnings] == ["not-public", "skipped-member"]
