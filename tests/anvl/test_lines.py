import textwrap

import pytest

from kernel_rdf import RecordError, parse
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.formats.anvl.chunks import chunks_of
from kernel_rdf.formats.anvl.reader import AnvlReader
from tests.support import EXAMPLES, canonical, problems

CLEAN = "erc:\nwho: A\nwhat: one two: three\n\nerc:\nwho: B\n"
FOLDED = CLEAN.replace("one ", "one\n  ")


@pytest.mark.parametrize(
    "text",
    [
        FOLDED,
        FOLDED.replace("\n", "\r\n"),
        FOLDED.replace("\n", "\r"),
        FOLDED.replace("\n", " \t\n"),
        FOLDED.replace("\n\n", "\n  \n\n\t\n"),
        FOLDED.replace("who: ", "who \t:\t"),
        FOLDED.replace("one\n", "one\n# a comment\n"),
        "\n\n# heading\n\n" + FOLDED.rstrip(),
        textwrap.indent(FOLDED, "    "),
        textwrap.indent("# note\n" + FOLDED, "\t"),
        textwrap.indent(FOLDED, "\xa0\xa0"),
        FOLDED.replace("who: ", "who:\xa0 ").replace("\n", "\xa0\n"),
        "\ufeff" + FOLDED.replace("\n\n", "\n\n\ufeff"),
        FOLDED + "\x1a",
    ],
)
def test_forms_that_are_the_same_as_the_clean_file(text):
    assert canonical(text) == CLEAN
    assert problems(text) == []


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_a_title_before_the_first_record_is_skipped(gap):
    text = f"Accessions, see http://a.example/{gap}{CLEAN}"
    assert canonical(text) == CLEAN
    assert problems(text) == [("leading-text", 1)]


@pytest.mark.parametrize(
    "line",
    ["more words", "http://a.example/x", "<http://a.example/>", "ark:/99999/x", "urn:ISSN:1560-1560", "at 10:30"],
)
def test_a_line_that_lost_its_indent_is_joined(line):
    text = f"erc:\nnote: a\n{line}\nwho: B\n"
    assert canonical(text) == f"erc:\nnote: a {line}\nwho: B\n"
    assert problems(text) == [("lost-indent", 3)]


def test_a_doi_is_an_element_unless_a_value_is_awaited():
    assert canonical("where: a\ndoi:10.5072/x") == "where: a\ndoi: 10.5072/x\n"
    assert canonical("where:\ndoi:10.5072/x") == "where: doi:10.5072/x\n"


def test_a_wrapped_sentence_with_a_colon_is_not_taken_for_a_label_in_silence():
    assert problems("what: View of the river\nnear Reno, Nevada. Photographer: Hart") == [("odd-label", 2)]


@pytest.mark.parametrize(
    ("heading", "element"), [("erc", "creator: A"), ("erc-support", "wer(h1): A"), ("naa", "who: A")]
)
def test_elements_indented_under_their_heading(heading, element):
    assert canonical(f"{heading}:\n  {element}\n  local: B") == f"{heading}:\n{element}\nlocal: B\n"


def test_a_paste_that_missed_the_first_indent():
    text = "erc:\n   who: A\n   what: one\n     two: three\n\nerc:\nwho: B\n"
    assert canonical(text) == CLEAN
    assert problems(text) == [("indented-record", 2)]


@pytest.mark.parametrize("character", ["\u2028", "\x85", "\f", "\v", "\x1c"])
def test_other_line_separators_are_text(character):
    assert str(parse(f"what: a{character}b: c{character}")[0].what) == f"a{character}b: c{character}"


@pytest.mark.parametrize(
    ("bad", "code", "line"),
    [
        ("just words", "no-label", 4),
        ("  orphan\nwho: x", "no-label", 4),
        ("erc:\n: x", "bad-label", 5),
        ("a\x01b: x", "bad-label", 4),
    ],
)
def test_one_bad_record_does_not_end_the_stream(bad, code, line):
    text = f"erc:\nwho: A\n\n{bad}\n\nerc:\nwho: B\n"
    assert canonical(text, on_error=lambda _: None) == "erc:\nwho: A\n\nerc:\nwho: B\n"
    assert problems(text) == [(code, line)]
    with pytest.raises(RecordError) as raised:
        parse(text)
    assert (raised.value.code, raised.value.line) == (code, line)


@pytest.mark.parametrize(
    "text", ["Title\n\nerc:", "erc:\nwho: a\nb", "  erc:", "erc:\n!x: y", "erc: 1|2|3|4|5|6", b"who: \xe9"]
)
def test_strict_stops_at_what_is_otherwise_read_past(text):
    assert len(parse(text)) == 1
    with pytest.raises(RecordError):
        parse(text, strict=True, on_error=lambda _: None)


@pytest.mark.parametrize("size", [1, 2, 3, 5, 8, 13, 1000])
def test_where_chunks_are_cut_changes_nothing(size):
    text = "\n".join(path.read_text("utf-8") for path in sorted(EXAMPLES.glob("*.anvl")))
    text += (
        "\nerc:\nwho: A\n\nerc-support:\nwho: B\n\nsuccess: ark:/99999/a\nsuccess: ark:/99999/b\n\n   erc:\n   who: C\n"
    )
    lines = text.replace("\n", "\r\n").splitlines(keepends=True)
    pieces = ["".join(lines[start : start + size]) for start in range(0, len(lines), size)]
    reader = AnvlReader(None, SILENT)
    entries = [entry for chunk in chunks_of(pieces, None) for entry in reader.read(chunk)]
    expected = [record._entry for record in parse(text)]
    assert [(it.outline.names, it.values, list(it.lines)) for it in entries] == [
        (it.outline.names, it.values, list(it.lines)) for it in expected
    ]
