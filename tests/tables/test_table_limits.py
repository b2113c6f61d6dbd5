"""Rows, lines and maps past a limit. Most tests lower the limits, so as to be quick."""

import io
import json
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kernel_rdf
from kernel_rdf.errors import limits
from kernel_rdf.formats.tables import delimited


@pytest.fixture
def low_limits(monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 100_000)
    monkeypatch.setattr(limits, "RECORD_VALUES", 1000)


def read(text, form):
    errors = []
    records = kernel_rdf.parse(text, form, on_error=errors.append)
    return [str(it.what) for it in records], [(it.code, it.line) for it in errors]


def names(start, count):
    return ";".join(f"{start}{number}" for number in range(count))


@given(st.lists(st.text("a\r\n", max_size=5), max_size=8))
def test_lines_are_the_same_however_the_text_is_cut(stretches):
    assert list(delimited.lines_of(stretches)) == io.StringIO("".join(stretches), newline="").readlines()


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("x" * 300_000, "record-too-large"),
        ("漢" * 40_000, "record-too-large"),
        ("a," * 2000, "too-many-values"),
        ('"a",' * 2000, "too-many-values"),
        (f"a,{names('a', 600)},{names('b', 600)}", "too-many-values"),
        (f"a,{'(:a)' * 600},{'(:b)' * 600}", "too-many-values"),
    ],
    ids=["cell", "bytes", "cells", "quoted cells", "values", "codes"],
)
def test_a_row_past_a_limit_is_refused_and_the_next_is_read(low_limits, row, code):
    assert read(f"what,who,subject\r\n{row}\r\nNext,,\r\n", "csv") == (["Next"], [(code, 2)])


@pytest.mark.parametrize("headings", ["x" * 300_000, "a," * 2000], ids=["size", "columns"])
def test_no_row_stands_in_for_headings_past_a_limit(low_limits, headings):
    with pytest.raises(kernel_rdf.InputError, match="1: the headings cannot be read"):
        read(f"what,{headings}\nA,B\n", "csv")


def test_the_search_for_a_closing_quote_is_bounded(monkeypatch):
    monkeypatch.setattr(delimited, "_MOST_LINES", 10)
    with pytest.raises(kernel_rdf.RecordError, match="2: a cell of this row opens with a quote that is not closed"):
        kernel_rdf.parse('what,who\n"A' + "\n" * 20, "csv")


def test_many_unclosed_quotes_take_linear_time():
    assert len(read("what,who\n" + 'a","b\n' * 30_000, "csv")[1]) == 30_000


def test_a_cell_full_of_colons_takes_linear_time():
    assert read("dc.title,dc.contributor.author\nA," + "a::" * 100_000, "csv")[1] == []


def noted(note, cell="a"):
    return {"what": cell, "kernel_rdf": json.dumps(note)}


def shaped(shape):
    return {"labels": ["what"], "cells": {"what": [zlib.crc32(b"a"), [0, shape]]}}


def test_repeated_hints_do_not_spoil_the_layout():
    records = kernel_rdf.parse(json.dumps(noted(shaped({"text": ["a"], "hints": "qqqqq"}))), "jsonl")
    assert kernel_rdf.parse(kernel_rdf.serialize(records), strict=True) == records


LONG = "x" * 5000


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ({"what": "x" * 300_000}, "record-too-large"),
        ({"who": list(range(2000))}, "too-many-values"),
        (dict.fromkeys(range(2000), 1), "too-many-values"),
        (noted({"labels": ["a"] * 2000}), "too-many-values"),
        (noted({"labels": ["erc"] * 3, "parts": dict.fromkeys(range(3), 500)}), "too-many-values"),
        (noted({"labels": ["what"] * 50, "cells": {"what": [1, *[[0]] * 50]}}, LONG), "record-too-large"),
        (
            noted({"labels": ["what"], "cells": {"what": [zlib.crc32(LONG.encode()), [0, *[[1, 5000]] * 50]]}}, LONG),
            "record-too-large",
        ),
    ],
    ids=["line", "list", "keys", "labels", "parts", "places", "spans"],
)
def test_a_line_of_json_past_a_limit_is_refused_and_the_next_is_read(low_limits, line, code):
    assert read(json.dumps(line) + '\n{"what": "Next"}\n', "jsonl") == (["Next"], [(code, 1)])


def test_deep_json_is_refused_in_plain_words():
    with pytest.raises(kernel_rdf.RecordError, match="nesting is deeper than the limit"):
        kernel_rdf.parse('{"what": ' + "[" * 200_000, "jsonl")


@pytest.mark.parametrize(
    "note",
    [
        {"labels": ["::7", "what"], "dialect": "ezid", "header": True, "embedded": [1, 2]},
        shaped({"parts": [[]]}),
        shaped({"parts": [[{"parts": [[], []]}], []]}),
        shaped({"text": [], "or": [{"text": [], "or": [[0, 1]]}]}),
        {"labels": ["erc"], "parts": {"0": 500, "00": 500}},
        {"labels": ["erc"], "parts": {"0": 500, "-1": 500}},
        {"labels": ["what"], "dialect": "ezid", "embedded": [0, 10**30], "parts": {"0": -(10**30)}},
    ],
)
def test_an_impossible_note_is_damaged(note):
    warnings = []
    [record] = kernel_rdf.parse(json.dumps(noted(note)), "jsonl", on_warning=warnings.append)
    assert (str(record.what), [it.code for it in warnings]) == ("a", ["bad-origin"])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("".join(f"label {number}\n" for number in range(limits.MAP_ROWS)), "10001: the map is larger than the limit"),
        ("x" * 300_000, "2: the map is larger than the limit"),
        ("a,pattern," + "(a)" * 4000, "row 2, valueConstraint: it is longer than the limit"),
    ],
    ids=["rows", "size", "pattern"],
)
def test_a_map_past_a_limit_is_refused(monkeypatch, rows, message):
    monkeypatch.setattr(limits, "RECORD_BYTES", 200_000)
    with pytest.raises(kernel_rdf.UsageError, match=message):
        kernel_rdf.parse("what: A", map=io.StringIO(f"propertyLabel,valueConstraintType,valueConstraint\n{rows}"))


def test_a_json_array_is_told_from_json_lines():
    with pytest.raises(kernel_rdf.InputError, match="one JSON array, not JSON Lines"):
        kernel_rdf.parse('[\n  {"what": "A"},\n  {"what": "B"}\n]\n', "jsonl")
