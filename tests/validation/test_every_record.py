import io
import json

import pytest

from kernel_rdf import Catalog, parse, validate
from kernel_rdf.cli import main

GOOD = "erc:\nwho: A\nwhat: B\nwhen: 2001\nwhere: PMID 1\n"
XML = "<resource><creators><creator><creatorName>A</creatorName></creator></creators><titles><title>B</title></titles>"


def check(text, **options):
    return validate(io.StringIO(text), **options)


@pytest.mark.parametrize(
    "text",
    [
        ":: ark:/99999/x\nerc: A | B | 2001",
        "_target: http://a.example/\nerc: who: A%0Awhat: B%0Awhen: 2001",
        ":: ark:/99999/x\ndc.creator: A\ndc.title: B\ndc.date: 2001-02-03",
        f":: doi:10.5072/X\ndatacite: {XML}<publicationYear>2001</publicationYear></resource>",
        "erc:\ncreator: A\ntitle: B\nwhen: (:tba)\nwhere: PMID 1",
    ],
)
def test_any_label_may_answer(text):
    found = check(text)
    assert (found.problems, found.answered, found.complete) == ((), 1, 0)


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (":: ark:/99999/x\ndc.title: B", "incomplete", "has no who and no when;"),
        ("title: B\ncreator: A", "incomplete", "has no when and no where;"),
        (":: ark:/99999/x\ndc.title: B\ndc.creator: (:unav)\nerc.when: 2001", "stub", "who is (:unav)"),
    ],
)
def test_a_gap_outside_an_erc_is_only_a_warning(text, code, words):
    found = check(text)
    (problem,) = found.problems
    assert (problem.code, found.is_valid, found.unanswered, found.stubs) == (code, True, 1, 0)
    assert words in problem.message


@pytest.mark.parametrize(
    "text", ["naa:\nwho: Unknown\nwhat: 99999", "Bagging-Date: 2001-02-03\nPayload-Oxum: 1.1", "success: ark:/99999/x"]
)
def test_what_describes_no_object_is_not_asked(text):
    found = check(text)
    assert (found.problems, found.records, found.answered + found.unanswered) == ((), 1, 0)


def test_an_erc_is_asked_in_the_plain_dialect_too():
    assert check("erc:\nwho: Unknown", dialect="plain").counts == {"missing-h": 1}


@pytest.mark.parametrize(
    ("line", "code", "suggestion"),
    [
        ("who: Photographer's Name Not Known", "placeholder", "(:unkn) Photographer's Name Not Known"),
        ("when: n.d.", "placeholder", "(:unav) n.d."),
        ("title: -- No Title --", "placeholder", "(:unas) -- No Title --"),
        ("title: Untitled", "placeholder", "(:unas) Untitled"),
        ("date: April 23, 2009", "not-temper", "20090423"),
        ("date: 9/7/2016", "not-temper", None),
        ("note: RenÃ© and ZoÃ«", "mojibake", "René and Zoë"),
        ("title: Emma; a novel", "split-title", "Emma%sc a novel"),
        ("wehn: 2001", "probable-typo", "when"),
        ("who: (:unva)", "unknown-code", "(:unav)"),
    ],
)
def test_suggestions(line, code, suggestion):
    assert [(it.code, it.suggestion) for it in check(GOOD + line).problems] == [(code, suggestion)]


@pytest.mark.parametrize("line", ["title: The Unknown Soldier", "who: (:unkn) Unknown", "note: unknown", "who: Nd"])
def test_what_is_no_placeholder(line):
    assert check(GOOD + line).problems == ()


def test_a_catalogue(tmp_path, capsys):
    with Catalog(tmp_path / "store") as catalog:
        catalog.load(parse(GOOD + "date: May 2001\n\n:: ark:/99999/x\ndc.title: B"))
        assert validate(catalog).counts == {"not-temper": 1, "incomplete": 1}
    assert main(["validate", "--store", str(tmp_path / "store"), "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["answered"], found["unanswered"]) == (1, 1)
    assert [it.get("suggestion", "no key") for it in found["problems"]] == ["no key", "20010500"]
    assert main(["validate", "a.anvl", "--store", str(tmp_path / "store")]) == 2
