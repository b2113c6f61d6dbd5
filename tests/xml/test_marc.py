"""MARC 21, as pymarc writes it in both forms."""

import pymarc
import pytest

from tests.xml.reading import hs, lines, oai_record, read

BOOK = (
    "010   $a   99042030 ",
    "100 1 $aRuiz, Ana M.,$eauthor.$0(DE-588)118$6880-01",
    "245 14$aThe tides$h[microform] :$ba survey /$cby Ana Ruiz.",
    "264  4$c©1900",
    "264  1$bGull,$c[1901]",
    "490 0 $aSea notes,$x1560-1560 ;$v3",
    "700 1 $aZorn, Zoe,$etranslator.",
    "700 12$aDoe, Ann.$tMaps.",
    "856 42$uhttps://doi.org/10.5072/review",
    "880 1 $6100-01$aРуис, Ана.",
)


def marc(*fields, kind="a", year="1901"):
    record = pymarc.Record(leader=f"00000n{kind}m a2200000 a 4500")
    record.add_field(pymarc.Field("001", data="17"), pymarc.Field("008", data=f"990101s{year}".ljust(35) + "eng d"))
    for text in fields:
        subfields = [pymarc.Subfield(it[0], it[1:]) for it in text.split("$")[1:]]
        record.add_field(pymarc.Field(text[:3], pymarc.Indicators(*text[4:6]), subfields))
    return record


def as_xml(record):
    return pymarc.record_to_xml(record, namespace=True).decode()


@pytest.mark.parametrize("write", [pymarc.Record.as_marc, as_xml])
def test_a_book(write):
    assert hs(write(marc(*BOOK))) == [
        "who: Ruiz, Ana M. (=) Руис, Ана (=) https://d-nb.info/gnd/118",
        "what: The tides : a survey",
        "when: 1901",
        "where: info:lccn/99042030",
        "in: Sea notes | 3 | | ISSN 1560-1560",
    ]


@pytest.mark.parametrize(
    ("stated", "when"), [("c1902.", "1902"), ("1899 [i.e. 1902]", "1902"), ("5661.", "1901"), ("[n.d.]", "1901")]
)
def test_dates(stated, when):
    assert lines(marc("245 00$aTides.", f"260   $c{stated}").as_marc(), "when") == [f"when: {when}"]


def test_the_oai_identifier_is_the_only_meta_what():
    assert lines(oai_record(as_xml(marc(*BOOK))), "meta-what") == ["meta-what: oai:example.org:1"]


@pytest.mark.parametrize("accent", [b"\xe2e", "é".encode()])
def test_a_leader_that_claims_marc8(accent):
    data = marc("245 00$aCaf@@").as_marc().replace(b"@@", accent)
    assert lines(data[:9] + b" " + data[10:], "what") == ["what: Café"]


def test_a_bad_record_costs_only_itself():
    good = marc("245 00$aTides", "500   $aNote").as_marc()
    others = marc("100 1 $aRuiz", kind="z").as_marc() + marc("200 1 $aMarées").as_marc()
    records, problems = read(good + good[:70] + b"\x1d\n" + good.replace(b"Tides", b"Tides in") + others + good)
    assert [record.citation.title for record in records] == ["Tides", "Tides in", "Tides"]
    assert [it.code for it in problems] == ["bad-marc", "damaged-marc", "bad-marc", "passed-over"]
    assert problems[0].message.startswith("record 2:")


def test_a_record_that_is_cut_short_anywhere_costs_only_itself():
    whole = b"00044nam a2200037 a 4500245000600000\x1e10\x1faT\x1e\x1d"
    for end in range(1, len(whole) - 1):
        records, problems = read(whole + whole[:end] + b"\x1d" + whole)
        assert (len(records), [it.code for it in problems]) == (2, ["bad-marc"])
