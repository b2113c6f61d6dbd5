"""Input past a limit is refused by name, and input below it is converted, within 1 GiB."""

import json
import resource

import pytest

from kernel_rdf.errors import limits
from tests.support import run_command

AFTER = "\n\nerc:\nwho: Survivor\n"
TITLE = "<http://purl.org/dc/terms/title>"


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))


def convert(text, *arguments, status=0):
    return run_command("convert", "--jobs", 1, *arguments, stdin=text, status=status, preexec_fn=cap_memory)


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: "what: " + "x" * limits.RECORD_BYTES, "record-too-large"),
        (lambda: "what: " + "漢" * (limits.RECORD_BYTES // 3), "record-too-large"),
        (lambda: "what: a\n" + " some words\n" * 4_000_000, "record-too-large"),
        (lambda: "erc:\n" + "a" * 5_000_000 + ": b", "bad-label"),
        (lambda: "a: b\n" * (limits.RECORD_VALUES + 1), "too-many-values"),
        (lambda: "who: " + "a; " * 4_000_000, "too-many-values"),
        (lambda: "who: " + "a(=)" * 4_000_000, "too-many-values"),
        (lambda: "who: " + "(:a)" * 4_000_000, "too-many-values"),
        (lambda: f"who: {'a;' * 200_000}\n" * 40, "too-many-values"),
        (lambda: "erc.who: " + "a;" * 4_000_000, "too-many-values"),
    ],
)
def test_a_record_past_a_limit_is_refused_and_the_next_is_read(make, code):
    done = convert(make() + AFTER, "--to", "anvl", status=1)
    assert done.stdout == AFTER.lstrip()
    assert f"[{code}]" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        f"<a:a> {TITLE} " + f"[ {TITLE} " * 5000,
        f'<a:a> {TITLE} """]]]\n]]]""", ' + "( " * 50_000,
        f"<a:a> {TITLE} " + "<<( <a:a> <a:a> " * 50_000,
        '{"a": "]]]\\"", "b":' + "[" * 50_000,
        '<r xmlns="http://a.example/">' + "<r>" * 50_000,
    ],
    ids=["blank nodes", "lists", "triple terms", "JSON", "XML"],
)
def test_deep_nesting_is_refused(text):
    assert "[too-deep]" in convert(text, status=2).stderr


def test_brackets_in_text_are_not_nesting():
    text = "[(<<{" * 30_000
    for document in (f'<a:a> {TITLE} "{text}" . # {text}', json.dumps({"@id": "a:a", TITLE[1:-1]: text})):
        assert text in convert(document).stdout


@pytest.mark.parametrize(
    ("make", "syntax"),
    [
        (lambda: "what: " + "x" * 12_000_000, "turtle"),
        (lambda: "what: " + "x" * 12_000_000, "json-ld"),
        (lambda: "what: " + "x" * 12_000_000, "rdf-xml"),
        (lambda: "what: a" + "\n word" * 100_000, "turtle"),
        (lambda: "who: " + "; ".join(f"Author {number}" for number in range(50_000)), "turtle"),
        (lambda: "\n\n".join(f"what: {number}\nwhere: PMID 1" for number in range(50_000)), "ntriples"),
    ],
)
def test_large_input_below_the_limits_comes_back(make, syntax):
    text = make()
    back = convert(convert(text, "--to", syntax).stdout).stdout
    is_unchanged = back == text.replace("\n word", " word") + "\n"
    assert is_unchanged
