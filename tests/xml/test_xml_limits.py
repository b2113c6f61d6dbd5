"""XML past a limit. The limits are lowered, so as to be quick."""

import pytest

import kernel_rdf
from kernel_rdf.errors import limits
from kernel_rdf.formats.xml import cutting
from kernel_rdf.mapping.xml_records import crossref
from tests.xml.reading import DC, dc, read

NAMES = ";".join(map(str, range(600)))


@pytest.fixture
def low_limits(monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 200_000)
    monkeypatch.setattr(limits, "RECORD_VALUES", 1000)
    monkeypatch.setattr(cutting, "_FARTHEST_FIRST_RECORD", 200_000)


@pytest.mark.parametrize(
    ("record", "code"),
    [
        (f"<item><dc:title>A</dc:title><dc:subject>{'x' * 2_000_000}</dc:subject></item>", "record-too-large"),
        (dc(title="漢" * 80_000), "record-too-large"),
        (dc(title="A", date=[NAMES, NAMES]), "too-many-values"),
        (dc(title="A", creator="A" + "; http://a.example/" * 2000), "too-many-values"),
        (
            '<record identifier="ark:/99999/fk4a">'
            f'<element name="erc.who">{NAMES}</element><element name="dc.creator">{NAMES}</element></record>',
            "too-many-values",
        ),
    ],
    ids=["first record", "bytes", "dates", "alternates", "EZID"],
)
def test_a_record_past_a_limit_is_refused_and_the_next_is_read(low_limits, record, code):
    records, problems = read(f"<records {DC}>\n{record}{dc(title='Next')}</records>")
    assert ([str(it.what) for it in records], [(it.code, it.line) for it in problems]) == (["Next"], [(code, 2)])


@pytest.mark.parametrize("tag", [f'<a b="{"x" * 900_000}"/>', f"<{'a' * 20_000}/>"], ids=["attribute", "name"])
def test_a_huge_tag_names_the_limit(low_limits, tag):
    with pytest.raises(kernel_rdf.InputError, match="the limit of"):
        read(f"<records>{dc(title='A')}{tag}</records>")


def test_a_journal_is_not_repeated_without_end(monkeypatch):
    monkeypatch.setattr(crossref, "_MOST_REPEATED", 50_000)
    article = "<journal_article><titles><title>A</title></titles></journal_article>"
    journal = f"<journal><journal_metadata><full_title>{'x' * 1000}</full_title></journal_metadata>%s</journal>"
    records, problems = read(f"<doi_batch><body>{journal % (article * 99)}{journal % (article * 9)}</body></doi_batch>")
    assert (len(records), [it.code for it in problems]) == (9, ["record-too-large"])


def test_many_prefixes_take_linear_time():
    declared = " ".join(f'xmlns:p{number}="http://purl.org/dc/terms/"' for number in range(40_000))
    others = '<a xmlns=""/>' * 20_000
    records, _ = read(f"<records><all {declared}>{others}<item><p7:title>A</p7:title></item></all></records>")
    assert len(records) == 1


def test_unclosed_comments_in_a_doctype_take_linear_time():
    with pytest.raises(kernel_rdf.InputError, match="has no end"):
        read("<!DOCTYPE a [" + "<!--" * 100_000, format="xml-records")
