"""Records in wrappers, damaged XML, and the limits."""

import pytest

import kernel_rdf
from kernel_rdf import InputError
from kernel_rdf.errors import limits
from tests.xml.reading import DC, dc, oai_record, read, response

TIDES, MAPS = oai_record(dc(title="Tides")), oai_record(dc(title="Maps"), "oai:example.org:2")


def outcome(xml, **options):
    records, problems = read(xml, **options)
    return [record.citation.title for record in records], [(it.code, it.line) for it in problems]


@pytest.mark.parametrize(
    "xml",
    [
        response(f"<ListRecords>{TIDES}<!-- {TIDES} -->{MAPS}<resumptionToken/></ListRecords>"),
        TIDES + MAPS,
        f'<?xml version="1.0"?>{dc(title="Tides")}\n<?xml version="1.0"?>{dc(title="Maps")}',
        f"<found><hit n='>'>{dc(title='Tides')}</hit><hit>{dc(title='Maps')}</hit></found>",
        f"<list {DC}><item><dc:title>Tides</dc:title></item><item><dc:title>Maps</dc:title></item></list>",
        oai_record(dc(title="Tides", description="<![CDATA[</record>]]>")) + MAPS,
        '<!DOCTYPE records [<!ENTITY t "Tid">]><records>' + TIDES.replace("Tid", "&t;") + MAPS + "</records>",
    ],
)
def test_records_are_found_in_any_wrapper(xml):
    assert outcome(xml) == outcome(xml, format="xml-records") == (["Tides", "Maps"], [])


def test_the_name_xml_also_serves_for_records():
    assert outcome(TIDES, format="xml") == (["Tides"], [])


def test_rdf_with_any_root_stays_rdf():
    rdf = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
    (record,), _ = read(f'<dc:record {DC} {rdf} rdf:about="urn:x:a"><dc:title>Tides</dc:title></dc:record>')
    assert record.subject == "urn:x:a"


def test_what_a_response_says_besides_records():
    deleted = '<record><header status="deleted"><identifier>x</identifier></header></record>\n'
    page = response(f"<ListRecords>{deleted}{TIDES}<resumptionToken>2</resumptionToken></ListRecords>")
    assert outcome(page) == (["Tides"], [("one-page", 4), ("deleted-records", None)])
    assert outcome(response('<error code="noRecordsMatch"/>')) == ([], [("no-records", None)])
    assert outcome(oai_record("<ead><a>b</a></ead>") + MAPS) == (["Maps"], [("unknown-metadata", 1)])


@pytest.mark.parametrize(
    ("xml", "code", "words"),
    [
        (response('<error code="badVerb">No</error>'), "oai-error", '"badVerb": No'),
        (response("<Identify><a/></Identify>"), "unknown-format", "answer to Identify"),
        ('<ead xmlns="urn:x"><title>A</title></ead>', "unknown-format", 'the root "ead"'),
        (f"<records>{TIDES}{MAPS[:80]}", "xml-syntax", "cut short"),
        (f"<records>{TIDES}", "xml-syntax", "cut short"),
        (f'<!DOCTYPE a [<!ENTITY a SYSTEM "other.xml">]>{TIDES}', "xml-entity", "external"),
        (f'<!DOCTYPE a [<!ENTITY a "x"><!ENTITY b "&a;">]>{TIDES}', "xml-entity", "nested"),
        (f'<!DOCTYPE a [<!ENTITY a "{"x" * 1000}">]>{dc(title="&a;" * 20_000)}', "xml-entity", "times as large"),
        (dc(title="<i>" * 100 + "</i>" * 100), "too-deep", "100 levels"),
        ("<a>" * 101 + TIDES, "too-deep", "100 levels"),
    ],
    ids=lambda it: it[:20],
)
def test_input_that_cannot_be_used(xml, code, words):
    with pytest.raises(InputError, match=words) as caught:
        read(xml)
    assert caught.value.code == code


def test_damage_costs_only_its_own_record():
    xml = MAPS + oai_record(dc(title="Ti\x01des&#11;in&#xFFFE;")) + oai_record(dc(title="\nAT&T")) + MAPS
    assert outcome(xml) == (["Maps", "Tides in", "Maps"], [("control-character", 2), ("xml-syntax", 4)])


def test_a_record_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 100_000)
    assert outcome(oai_record(dc(title="x\n" * 300_000)) + MAPS) == (["Maps"], [("record-too-large", 1)])


def test_unknown_xml_in_a_folder_is_skipped(tmp_path):
    (tmp_path / "a.xml").write_text("<project><name>x</name></project>")
    (tmp_path / "b.xml").write_text(TIDES)
    problems = []
    assert len(list(kernel_rdf.read(tmp_path, on_warning=problems.append))) == 1
    assert [it.code for it in problems] == ["skipped-member"]


def test_workers_give_what_one_process_gives(tmp_path):
    records = (oai_record(dc(title=f"T{n}<!-- </record> -->", audience="x" * 400), f"oai:x:{n}") for n in range(2000))
    (tmp_path / "in.xml").write_text(response("".join(records)).replace("\n", ""))
    results = []
    for jobs in (1, 2):
        problems = []
        kernel_rdf.convert(tmp_path / "in.xml", tmp_path / "out.anvl", jobs=jobs, on_warning=problems.append)
        results.append(((tmp_path / "out.anvl").read_text(), problems))
    assert results[0] == results[1]
    assert results[0][0].count("erc:") == 2000


def test_a_bare_root_before_a_prefixed_element_is_not_turtle():
    assert len(read(f"<records>{dc(title='A')}</records>")[0]) == 1
