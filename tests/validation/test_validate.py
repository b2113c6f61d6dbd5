import io

import pytest

from kernel_rdf import parse, serialize, validate
from tests.support import EXAMPLES

GOOD = "erc:\nwho: A\nwhat: B\nwhen: 2001\nwhere: PMID 1\n"


def check(text, **options):
    return validate(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("who: (:unva)", "unknown-code", "did you mean (:unav)?"),
        ("who(h2): x", "synonym-conflict", '"who" is h1'),
        ("wehn: 2001", "probable-typo", 'did you mean "when"?'),
        ("wher: x", "probable-typo", 'did you mean "where"?'),
        ("Publsher: x", "probable-typo", 'did you mean "publisher"?'),
        ("date: April 23, 2009", "not-temper", "write 20090423"),
        ("date: 9/7/2016", "not-temper", "is not TEMPER ["),
        ("identifier: ISSN 1560-1561", "bad-issn", "expected 0"),
        ("in: Review | ISSN 1560-1561", "bad-issn", "expected 0"),
        ("identifier: ISBN 0-306-40615-3", "bad-isbn", "check digit"),
        ("identifier: info:nonesuch", "bad-info-uri", "info:nonesuch"),
        ("source: info:nonesuch", "bad-info-uri", "info:nonesuch"),
        ("identifier: info:isbn/1", "unregistered-namespace", '"isbn"'),
        ("title: Emma; a novel", "split-title", '"title:;"'),
        ("note: RenÃ© â€“ x", "mojibake", 'probably "é"'),
    ],
)
def test_warnings(line, code, words):
    found = check(GOOD + line)
    (problem,) = found.problems
    assert (problem.severity, problem.code, problem.line) == ("warning", code, 6)
    assert words in str(problem)
    assert found.is_valid


@pytest.mark.parametrize(
    "line",
    [
        "identifier: info:ddc/22",
        "Shelf mark: 1",
        "id: 1",
        "name: x",
        "note: NÃO, café… «à»",
        "title:; a; b",
        "wer(h1): x",
    ],
)
def test_what_is_no_problem(line):
    assert check(GOOD + line).problems == ()


def test_an_absent_or_empty_h_is_an_error_and_a_coded_one_a_warning():
    found = check("erc: a | b | (:unav) | c\n\nerc:\nwho:\nwhat: b\nwhen: (:unav)\n\nnaa:\nwho: a\n\n: x")
    assert [(it.severity, it.code, it.line) for it in found.problems] == [
        ("warning", "stub", 1),
        ("error", "missing-h", 3),
        ("error", "bad-label", 11),
    ]
    assert "no who and no where" in found.problems[1].message
    assert (found.records, found.complete, found.stubs, found.errors, found.warnings) == (3, 0, 2, 2, 1)


def test_an_unpaired_block_is_a_syntax_error():
    assert [(it.severity, it.code) for it in check(GOOD + "note: %{ a").problems] == [("error", "unpaired-block")]


def test_records_that_share_a_subject():
    (problem,) = check(f"{GOOD}\n{GOOD}").problems
    assert (problem.code, problem.line, "on line 1" in problem.message) == ("shared-subject", 7, True)


def test_strict_stops_at_the_first_fault():
    assert check("erc:\n\nerc:\n\nerc:", strict=True).counts == {"missing-h": 1}


def test_rdf_is_checked_too_and_named_by_subject():
    (problem,) = check(serialize(parse(GOOD + "wehn: x"))).problems
    assert problem.message.startswith("<info:pmid/1>: ")


def test_an_ezid_record_is_named_and_may_have_an_iso_dc_date():
    (problem,) = check(":: ark:/99999/x\ndc.date: 2001-03-08\nerc.when: 2001-03-08\nerc.who: A\nerc.what: B").problems
    assert (problem.code, problem.line, problem.message[:20]) == ("not-temper", 3, "<info:ark/99999/x>: ")


def test_records_can_be_checked_and_the_result_is_true_only_if_valid():
    assert [bool(validate(parse(text))) for text in (GOOD, "erc:")] == [True, False]


def test_the_examples():
    assert validate(EXAMPLES / "books.anvl").counts == {"stub": 1}
