"""Where one record ends and the next begins."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kernel_rdf
from kernel_rdf import Record, RecordError, parse, serialize
from kernel_rdf.formats.anvl import chunks
from kernel_rdf.formats.anvl.blocks import blocks_of
from tests.support import canonical, problems

ERCS = "erc:\nwho: A\nwho: B\nwhat: one two\nwhere: x\n\nerc:\nwho: C\nwhat: three\n"
HEADLESS = "who: A\nwhat: one two\n\nwho: C\nwhat: three\n"
BATCH = ":: ark:/99999/a\n_target: x\nerc: who: A%0Awhat: one two\n\n:: ark:/99999/b\n_owner: o\n"
HTTP = "HTTP/1.1 200 OK\nDate: Mon, 1 Jan 2024 00:00:00 GMT\nContent-Type: text/plain\n\n"


@pytest.mark.parametrize("spaces", [" ", "\t", "  \n "])
def test_a_line_of_spaces_inside_a_folded_value(spaces):
    text = f"erc:\nnote: First.\n{spaces}\n See also: the index.\nwhat: Maps\n"
    assert canonical(text) == "erc:\nnote: First. See also: the index.\nwhat: Maps\n"
    assert problems(text) == []


def test_a_line_of_spaces_still_parts_indented_records():
    assert canonical("  erc:\n  who: A\n  \n  erc:\n  who: B\n \n    who: C\n    note: x\n").count("\n\n") == 2


@pytest.mark.parametrize("line_end", ["\r\r\n", "\r\r\r\n"])
@pytest.mark.parametrize("text", [ERCS, HEADLESS, BATCH])
def test_line_ends_that_were_converted_twice(text, line_end):
    assert canonical(text.replace("\n", line_end)) == text
    assert problems(text.replace("\n", line_end)) == []


@pytest.mark.parametrize("clean", [ERCS, HEADLESS, BATCH])
@pytest.mark.parametrize("between", ["\n\n", "\n\n\n\n"])
def test_double_spacing(clean, between):
    records = [record.replace("one two", "one\n two").replace("\n", "\n\n") for record in clean.strip().split("\n\n")]
    text = between.join(records)
    assert canonical(text) == clean
    assert [code for code, _ in problems(text)] == ["blank-line"] * 2


@pytest.mark.parametrize(
    "text", ["who: A\n\nwho: B\n", "erc: a | b\n\nnote: c\n", "success: ark:/9/a\n\nsuccess: ark:/9/b\n"]
)
def test_records_of_one_line_stay_apart(text):
    assert len(parse(text)) == 2


def test_a_blank_line_that_a_template_left():
    text = ERCS.replace("who: A\n", "who: A\n\n")
    assert canonical(text) == ERCS
    assert problems(text) == [("blank-line", 4)]
    with pytest.raises(RecordError):
        parse(text, strict=True)


def test_what_may_be_the_rest_of_a_record_is_pointed_out():
    assert problems("erc:\nwhat: A\nwhere: x\n\npolicy: kept\nnote: y\n") == [("odd-record", 5)]


def test_records_that_would_be_read_as_one_are_written_further_apart():
    records = [Record(who="A"), Record({"what": "B"}), Record({"who": "C"})] * 4000
    assert serialize(records[:3], "anvl") == "erc:\nwho: A\n\n\nwhat: B\n\n\nwho: C\n"
    assert parse(serialize(records, "anvl")) == records
    converted = io.StringIO()
    kernel_rdf.convert(io.StringIO(serialize(records, "anvl")), converted, to_format="anvl")
    assert converted.getvalue() == serialize(records, "anvl")


def test_a_bags_tags_are_one_record(tmp_path):
    (path := tmp_path / "bag-info.txt").write_bytes(b"A: one\r\n\r\n two\r\n\r\n\r\nA: three\r\n \r\nB: four\r\n")
    assert [str(record) for record in kernel_rdf.read(path)] == ["A: one two\nA: three\nB: four\n"]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (HEADLESS.replace("\n\n", "\n"), 3),
        ("erc:\nwho: A\nwhat: a\nwhen: 1\nwhere: x\nwhat: b\nwhen: 2\nwhere: y\n", 6),
        ("naa:\nwho: A\nwhat: 1\nnaa:\nwho: B\nwhat: 2\n", 4),
        ("erc:\nwho: A\nwhat: a\nwhere: x\nwho: B\nwhat: b\nwhere: y\n", 5),
    ],
)
def test_records_with_no_blank_line_between_them(text, line):
    assert problems(text) == [("run-together", line)]


def test_an_erc_in_two_languages_is_not_two_records():
    assert problems("erc:\nwho: A\nwhat: a\nwho: B\nwhat: b\nwhere: y\n") == []


@pytest.mark.parametrize(
    "above", ["Library export: March 2024\n\n", HTTP, HTTP.partition("\n")[2], HTTP.replace("200 OK", "302") + HTTP]
)
@pytest.mark.parametrize("text", [ERCS, HEADLESS, BATCH])
def test_what_stands_above_the_first_record_is_skipped(above, text):
    assert canonical(above + text) == text
    assert {code for code, _ in problems(above + text)} == {"leading-text"}


@pytest.mark.parametrize("above", ["Title: Our maps\n\n", "Made by: us\nDate: 2024\n\n", "Library export: March\n"])
def test_what_may_be_a_heading_is_kept_and_pointed_out(above):
    assert canonical(above + ERCS) == above + ERCS
    assert problems(above + ERCS) == [("odd-record", 1)]


@pytest.mark.parametrize(
    "failure",
    [HTTP.replace("200 OK", "404"), "error: not found\nidentifier: ark:/9/x\nalternate: https://a.example/\n\n"],
)
def test_a_failed_request_is_no_record(failure):
    assert canonical(failure + ERCS, on_error=lambda _: None) == ERCS
    assert problems(failure + ERCS) == [("failed-request", 1)]


LINES = ["erc:", "who: a", "what: b", "where: c", "note: d", " fold", " ", ":: ark:/9/a", "_target: e", "erc-about:"]


@given(st.lists(st.sampled_from([*LINES, *[""] * 6]), max_size=40), st.integers(1, 4))
def test_no_cut_between_chunks_moves_a_boundary(lines, size):
    lines = [f"{line}\n" for line in ["# " + "x" * 9000, "", "erc:", *lines]]
    pieces = ["".join(lines[start : start + size]) for start in range(0, len(lines), size)]

    def records(parts):
        blocks = (block for part in parts for block in blocks_of(part.text, part.line, None))
        return [(text.strip(), line) for text, line in blocks if text.strip()]

    assert records(chunks.chunks_of(pieces, None)) == records([chunks.Chunk("".join(lines), 1)])


def test_another_author_after_a_title_starts_another_record():
    assert len(parse("erc:\nwho: A\nwhat: T\n\nwho: B\nwhere: ark:/99999/b\n")) == 2
