"""What resolvers and EZID send, and what EZID takes."""

import pytest

import kernel_rdf
from kernel_rdf import parse, serialize
from tests.anvl.test_dialects import read
from tests.support import canonical, objects, problems

BOOKKEEPING = "_profile: erc\n_target: https://a.example/a%2520b\nid created: 2013.10.15_10:30:39\n"


@pytest.mark.parametrize(
    ("indented", "flat"),
    [
        ("erc:\n    shelf: A12\n    what: 100%25\n", "shelf: A12\nerc.what: 100%25\n"),
        ("dc:\n    extent: 3\n    title: a; b\n", "dc.extent: 3\ndc.title: a; b\n"),
        ("datacite:\n    publicationyear: 2001\nerc:\n    who: A\n", "datacite.publicationyear: 2001\nerc.who: A\n"),
        ("erc:\n    what: one\n      two: three\n    when:\n", "erc.what: one two: three\nerc.when:\n"),
    ],
)
def test_ezids_info_reply_is_read_as_its_other_replies_are(indented, flat):
    for text, expected in ((indented + BOOKKEEPING, flat + BOOKKEEPING), (BOOKKEEPING + indented, BOOKKEEPING + flat)):
        assert [str(record) for record in read(text)] == [expected]
        assert problems(text) == []


def test_an_info_reply_gives_its_year_and_target():
    text = "datacite:\n    title: T\n    publicationyear: 2001\n" + BOOKKEEPING
    assert objects(text, "kr:earliestYear") + objects(text, "schema:url") == ["2001", "<https://a.example/a%20b>"]


def test_an_indented_erc_may_open_with_a_local_label():
    assert canonical("erc:\n  shelf: A\n  who: B\n") == "erc:\nshelf: A\nwho: B\n"
    assert canonical("erc:\n  shelf: A\n  box: B\n") == "erc:\nshelf: A\nbox: B\n"
    assert canonical("erc:\n  Doe | Maps: a list\n") == "erc: Doe | Maps: a list\n"


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("who: Doe, John, Jr.,", "Doe, John, Jr."),
        ("who: Acme, Inc.,", "Acme, Inc."),
        ("who: Doe, J., ed.,", "Doe, J., ed."),
        ("who: Henry, VIII,", "Henry, VIII"),
        ("who: Doe, John Jr.,", "Doe, John Jr."),
        ("who: Doe, Ed,", "Ed Doe"),
        ("who: Doe, J.R.,", "J.R. Doe"),
        ("who: Howell, III, 1922-1987, Thurston,", "Thurston Howell, III, 1922-1987"),
        ("who: Ferran, Augusto, Spanish,", "Ferran, Augusto, Spanish,"),
        ("who: University of Utah, Salt Lake City,", "University of Utah, Salt Lake City,"),
        ("who: Health, Department of,", "Department of Health"),
        ("who:, Doe, John, Jr.", "John Doe, Jr."),
        ("who:, Acme, Inc.", "Acme, Inc."),
    ],
)
def test_only_a_forename_or_a_title_moves_to_the_front(line, name):
    assert objects(line, "dcterms:creator") == [f'"{name}"']
    assert read(line)[0].who[0].natural == name


def test_a_wide_colon():
    text = "erc：\nwhat：港の地図：上\nwhere ：\u3000https://a.example/\n備考：古い\nnote: a：b\n"
    assert canonical(text) == "erc:\nwhat: 港の地図：上\nwhere: https://a.example/\n備考: 古い\nnote: a：b\n"
    assert problems(text) == [("wide-colon", line) for line in (1, 2, 3, 4)]


def test_larkms_marks_for_no_value():
    text = "erc:\nwho: :at\nwhat: :at\nwhen: :unav\nwhere: ark:/99999/a\n"
    (record,) = read(text)
    assert (str(record), record.is_complete, record.who[0].is_missing) == (text, False, True)
    assert [objects(text, f"dcterms:{name}") for name in ("creator", "title", "date")] == [[], [], []]
    assert kernel_rdf.validate(record).counts == {"bare-code": 3, "stub": 1}


def test_escaped_utf8_is_pointed_out_once(tmp_path):
    (path := tmp_path / "a.anvl").write_text(text := ":: ark:/99999/a\nerc.who: Ren%C3%A9\nerc.what: %E9 %25C3%25A9\n")
    assert problems(text) == [("mojibake", 2)]
    found = [(it.code, '"é"' in it.message) for it in kernel_rdf.validate(path).problems]
    assert found == [("mojibake", True), ("incomplete", False)]


def test_a_prefix_match_names_one_identifier():
    text = "success: doi:10.5072/A in_lieu_of doi:10.5072/ABC\n"
    assert [(str(it), it.subject, str(it.get("::"))) for it in read(text)] == [
        (text, "info:doi/10.5072/A", "doi:10.5072/A")
    ]
    assert objects(text, "dcterms:identifier") == objects(text, "kr:identifier") == ['"doi:10.5072/A"']


@pytest.mark.parametrize(
    "line", ["datacite.publicationyear: 0000", "datacite: <resource><publicationYear>0000</publicationYear></resource>"]
)
def test_ezids_year_for_unknown_is_no_date(line):
    assert objects(line, "dcterms:date") == []


def test_an_upload_has_only_what_a_client_may_set():
    text = (
        "success: doi:10.5072/A\n_created: 1\n_owner: me\n_ownergroup: us\n_datacenter: X.Y\n_status: public\n"
        "_crossref: yes | successfully registered\n_target: https://a.example/%2520\ndc.title: 5%25\n"
    )
    warnings = []
    assert serialize(parse(text), "ezid-upload", on_warning=warnings.append) == (
        "# doi:10.5072/A\n_profile: dc\n_owner: me\n_status: public\n_crossref: yes\n"
        "_target: https://a.example/%2520\ndc.title: 5%25\n"
    )
    assert [(it.code, "_created, _ownergroup, _datacenter" in it.message) for it in warnings] == [
        ("not-settable", True)
    ]


def test_an_upload_takes_its_target_from_where_but_never_a_resolver():
    records = parse("erc: A | B | 2001 | https://n2t.net/ark:/99999/a; https://a.example/b%20c\nnote: x")
    assert serialize(records, "ezid-upload") == (
        "# ark:/99999/a\n_target: https://a.example/b%2520c\n_profile: erc\nerc.who: A\nerc.what: B\nerc.when: 2001\n"
        "erc.where: https://n2t.net/ark:/99999/a; https://a.example/b%2520c\nerc.note: x\n"
    )
