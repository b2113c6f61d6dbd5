"""Every example in draft-kunze-erc-01, by section."""

import pytest

from kernel_rdf import Value, parse
from kernel_rdf.model.terms import TERMS
from tests.support import canonical, objects
from tests.test_round_trip import check_round_trip


def one(text, **options):
    (record,) = records = parse(text, **options)
    check_round_trip(records)
    return record


def texts(values):
    return [value.text for value in values]


def four_hs(record):
    return [texts(values) for values in (record.who, record.what, record.when, record.where)]


GIBBON = [
    ["Gibbon, Edward"],
    ["The Decline and Fall of the Roman Empire"],
    ["1781"],
    ["http://www.ccel.org/g/gibbon/decline/"],
]


def test_2_a_complete_record():
    record = one(
        "erc:\nwho:    Gibbon, Edward\nwhat:   The Decline and Fall of the Roman Empire\n"
        "when:   1781\nwhere:  http://www.ccel.org/g/gibbon/decline/\n"
    )
    assert four_hs(record) == GIBBON
    assert record.is_complete


@pytest.mark.parametrize(
    ("label", "number", "derived"),
    [
        *[
            ("who", 1, "creator"),
            ("what", 2, "title"),
            ("when", 3, "date"),
            ("where", 4, "identifier"),
            ("how", 5, None),
        ],
        *[("about-who", 11, "subject"), ("about-what", 12, "subject"), ("about-when", 13, "temporal")],
        *[("about-where", 14, "spatial"), ("about-how", 15, "description"), ("why", 6, None), ("huh", 7, None)],
        *[
            (f"{story}-{h}", base + offset, None)
            for story, base in (("support", 20), ("meta", 30), ("depositor", 40))
            for offset, h in enumerate(["who", "what", "when", "where"], 1)
        ],
        *[
            (name, number, name)
            for number, name in enumerate(
                [
                    *["title", "creator", "subject", "description", "publisher", "contributor", "date", "type"],
                    *["format", "identifier", "source", "language", "relation", "coverage", "rights"],
                ],
                501,
            )
        ],
        *[("note", 601, None), ("in", 602, "relation")],
    ],
)
def test_4_and_11_every_term_has_its_number_and_crosswalk(label, number, derived):
    for spelling in (label, label.upper(), f"h{number}", f"étiquette(h{number})"):
        text = f"{spelling}: x"
        assert objects(text, f"erc:h{number}") == ['"x"']
        names = {term.dublin_core for term in TERMS} - {""}
        assert [name for name in names if objects(text, f"dcterms:{name}")] == ([derived] if derived else [])


def test_5_a_stub():
    record = one("erc:\nwhat:   The Digital Dilemma\nwhere:  http://books.nap.edu/html/digital%5Fdilemma")
    assert not record.is_complete
    assert record.subject == record.where[0].text == "http://books.nap.edu/html/digital%5Fdilemma"


def test_5_the_abbreviated_form():
    record = one(
        "erc: Gibbon, Edward | The Decline and Fall of the Roman Empire\n     | 1781 | http://www.ccel.org/g/gibbon/decline/"
    )
    assert four_hs(record) == GIBBON
    assert record.is_complete


def test_5_other_abbreviated_stories():
    record = one(
        "meta-erc:  NLM | pm9546494 | 19980418\n           | http://ark.nlm.nih.gov/12025/pm9546494??\n"
        "about-erc:   | Bispectrum ; Nonlinearity ; Epilepsy\n               ; Cooperativity ; Subdural ; Hippocampus"
    )
    meta = [str(record.get(f"meta-{h}")) for h in ("who", "what", "when", "where")]
    assert meta == ["NLM", "pm9546494", "19980418", "http://ark.nlm.nih.gov/12025/pm9546494??"]
    assert record.get("about-who") == ()
    topics = ["Bispectrum", "Nonlinearity", "Epilepsy", "Cooperativity", "Subdural", "Hippocampus"]
    assert texts(record.get("about-what")) == topics


NOTE = "note:   This is an arbitrary note inside a\n        small descriptive record.\n"


def test_6_folding_and_comments():
    start = (
        "erc:\nwho:    Lederberg, Joshua\nwhat:   Studies of Human Families for Genetic Linkage\n"
        "when:   1974\nwhere:  http://profiles.nlm.nih.gov/BB/AA/TT/tt.pdf\n"
    )
    record = one(start + NOTE)
    assert record.is_complete
    assert record == one(start + "# gone\nnote:   This is an arbitrary note inside a small descriptive record.")


def test_6_the_abbreviated_example_lacks_a_bar_and_is_a_stub():
    record = one(
        "erc:  Lederberg, Joshua\n      | Studies of Human Families for Genetic Linkage | 1974\n"
        "      http://profiles.nlm.nih.gov/BB/AA/TT/tt.pdf\n" + NOTE
    )
    assert texts(record.when) == ["1974 http://profiles.nlm.nih.gov/BB/AA/TT/tt.pdf"]
    assert not record.is_complete


def test_7_labels_compare_without_case_and_display_with_it():
    text = "marc_856: a\nMARC   856 : b\n"
    assert objects(text, "label:marc_856") == ['"a"', '"b"']
    assert canonical(text) == "marc_856: a\nMARC 856: b\n"


def test_7_coded_synonyms():
    record = one(
        "erc:\nwer(h1):   Miller, Alice\nwas(h2):   Am Anfang war Erziehung\nwann(h3):  1983\n"
        "wo(h4):    http://www.amazon.com/exec/obidos/ASIN%{\n             /0374522693/thenaturalchildp %}\n"
        "Titel(h501): (en)  For your Own Good:  Hidden Cruelty\n             in Child-Rearing and the Roots of Violence"
    )
    assert record.is_complete
    assert record.subject == "http://www.amazon.com/exec/obidos/ASIN/0374522693/thenaturalchildp"
    assert objects(str(record), "dcterms:title") == [
        '"Am Anfang war Erziehung"',
        '"For your Own Good:  Hidden Cruelty in Child-Rearing and the Roots of Violence"@en',
    ]


@pytest.mark.parametrize(("who", "when"), [("Khan, Hashim", "19580924"), ("Hashim Khan", "Sep 24, 1958")])
def test_8_values_are_kept_whether_or_not_they_sort_well(who, when):
    text = f"who: {who}\nwhen: {when}\n"
    assert canonical(text) == text
    assert objects(text, "dcterms:creator") == [f'"{who}"']
    assert objects(text, "dcterms:date") == ['"1958-09-24"^^xsd:date']


@pytest.mark.parametrize(
    ("line", "natural"),
    [
        ("who:,  van Gogh, Vincent", "Vincent van Gogh"),
        ("who:,  Howell, III, PhD, 1922-1987, Thurston", "Thurston Howell, III, PhD, 1922-1987"),
        ("who:,  Acme Rocket Factory, Inc., The", "The Acme Rocket Factory, Inc."),
        ("who:,  Mao Tse Tung", "Mao Tse Tung"),
        ("who:,  McCartney, Pat, Ms,", "Ms Pat McCartney"),
        ("who:,  McCartney, Paul, Sir,", "Sir Paul McCartney"),
        ("who:,  McCartney, Petra, Dr,", "Dr Petra McCartney"),
        (
            "what:, Health and Human Services, United States Government\n          Department of, The,",
            "The United States Government Department of Health and Human Services",
        ),
    ],
)
def test_8_1_natural_word_order(line, natural):
    assert one(line).elements[0].values[0].natural == natural
    assert objects(line, "dcterms:creator") + objects(line, "dcterms:title") == [f'"{natural}"']


def test_9_1_multiple_values():
    assert one("who:  Smith, J; Wong, D; Khan, H").who == one("who:  Smith, J\nwho:  Wong, D\nwho:  Khan, H").who


def test_9_1_subvalues():
    (value,) = one("in:  EEG Clin Neurophysiol | v103, i6, p661-678 | 19971200").get("in")
    assert list(map(texts, value.subvalues)) == [["EEG Clin Neurophysiol"], ["v103, i6, p661-678"], ["19971200"]]


def test_9_1_semicolons_bind_more_tightly_than_bars():
    record = one(
        "erc:  Smith, J; Wong, D; Khan, H\n     | Cocktail Napkin Drawing #2 | 1969\n"
        "     | (:unav) destroyed during spill of 19690401"
    )
    assert four_hs(record)[:3] == [["Smith, J", "Wong, D", "Khan, H"], ["Cocktail Napkin Drawing #2"], ["1969"]]
    assert record.where == (Value("destroyed during spill of 19690401", codes=["unav"]),)


def test_9_3_value_codes():
    assert one("who:  (:unkn) anonymous").who == (Value("anonymous", codes=["unkn"]),)
    text = "who:     Wong, D\nwho:     (:at) http://example.org/abc/def/ghi.txt\n"
    text += "rights:  (:at) http://example.com/rights/123.html"
    assert len(one(text).who) == 2
    assert objects(text, "dcterms:creator") == ['"Wong, D"', "<http://example.org/abc/def/ghi.txt>"]
    assert objects(text, "dcterms:rights") == ["<http://example.com/rights/123.html>"]


@pytest.mark.parametrize("code", ["unac", "unal", "unap", "unas", "unav", "unkn", "none", "null", "tba", "etal", "at"])
def test_9_3_all_but_the_last_four_codes_are_missing_values(code):
    text = f"erc: (:{code}) | b | 2000 | d"
    assert one(text).is_complete == (code in ("null", "tba", "etal", "at"))
    assert objects(text, "erc:h1") == [f'""^^kr:{code}']
    assert objects(text, "dcterms:creator") == []


@pytest.mark.parametrize(
    ("temper", "derived"),
    [
        ("1999", '"1999"^^xsd:gYear'),
        ("20001229", '"2000-12-29"^^xsd:date'),
        ("20001229235955", '"2000-12-29T23:59:55"^^xsd:dateTime'),
        ("1996-2000", '"1996/2000"^^edtf:EDTF'),
        ("1952, 1957, 1969", '"{1952,1957,1969}"^^edtf:EDTF'),
        ("1952, 1958-1967, 1985", '"{1952,1958..1967,1985}"^^edtf:EDTF'),
        ("20001229-20001231", '"2000-12-29/2000-12-31"^^edtf:EDTF'),
        ("1850~", '"1850~"^^edtf:EDTF'),
        ("BCE1212", '"-1211"^^edtf:EDTF'),
        ("BCE0551", '"-0550"^^edtf:EDTF'),
    ],
)
def test_9_4_dates(temper, derived):
    assert texts(one(f"when: {temper}").when) == [temper]
    assert objects(f"when: {temper}", "dcterms:date") == [derived]


def test_9_5_every_escape():
    codes = "%sp%ex%dq%ns%do%pe%am%sq%op%cp%as%pl%co%sl%cn%sc%lt%eq%gt%qu%at%ox%ls%cx%vb%nu%%%_%pd"
    assert one(f"note: {codes}").get("note")[0].text == " !\"#$%&'()*+,/:;<=>?@[\\]|\0%."


def test_9_5_an_expansion_block():
    block = "? db = foo", "& start = 1", "& end = 5", "& buf = 2", "& query = foo + bar + zaf", "%}"
    expanded = one("where: http://foo.bar.org/node%{\n    " + "\n    ".join(block))
    assert expanded == one("where:\n http://foo.bar.org/node?db=foo&start=1&end=5&buf=2&query=foo+bar+zaf")
