"""Our own tables read back as the records that they were written from."""

import csv
import io
import json

import openpyxl
import pytest
from hypothesis import given, settings

import kernel_rdf
from kernel_rdf import Record
from kernel_rdf.formats.tables import writers
from tests import strategies
from tests.support import EXAMPLES, run_command

FORMATS = ["csv", "tsv", "xlsx", "jsonl"]
AWKWARD = ["=1+1", "+1", "-a", "@a", "'=1", "''007", "'tis", "007", "<r>x</r>", "_x0041_", "a,=1", '"a"', "sep=;", "#"]


def written(records, form, **options):
    kernel_rdf.write(records, file := io.BytesIO(), form, **options)
    return file.getvalue()


def kernel_triples(records):
    return {it for it in kernel_rdf.to_graph(records, profile="kernel") if not it[1].endswith("layout")}


@settings(max_examples=30)
@given(one=strategies.records, other=strategies.records)
def test_any_records_survive(one, other):
    for form in FORMATS:
        again = kernel_rdf.parse(written([one, other], form))
        assert [it.subject for it in again] == [one.subject, other.subject]
        assert kernel_triples(again) == kernel_triples([one, other])


@pytest.mark.parametrize("form", FORMATS)
def test_examples_and_awkward_texts_survive(form):
    records = list(kernel_rdf.read([EXAMPLES / it for it in ("books.anvl", "ezid-batch.anvl", "dublin-core.ttl")]))
    records += [Record(what=text) for text in AWKWARD]
    records += [Record({"erc": (), "Author": "a; b", "=sum": "1", "kernel_rdf": "x", "_id": "y"}), Record()]
    records += [Record(who="A").with_subject("https://example.org/chosen")]
    again = kernel_rdf.parse(written(records, form))
    assert [it.subject for it in again] == [it.subject for it in records]
    assert kernel_triples(again) == kernel_triples(records)


def test_a_plain_record_is_a_plain_row():
    [record] = kernel_rdf.parse("erc: Ruiz, Ana; Zorn | Tides | 1901-03-04 | ark:/99999/fk4t")
    expected = 'who,what,when,where,kernel_rdf\r\n"Ruiz, Ana; Zorn",Tides,1901-03-04,ark:/99999/fk4t,\r\n'
    assert kernel_rdf.serialize(record, "csv") == expected


@pytest.mark.parametrize("form", FORMATS)
def test_no_records(form):
    assert kernel_rdf.parse(written([], form), form) == []


def test_no_cell_is_a_formula():
    records = [Record({"erc": (), "=A1": text}) for text in AWKWARD]
    cells = [cell for row in csv.reader(io.StringIO(kernel_rdf.serialize(records, "csv"))) for cell in row]
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    sheet = openpyxl.load_workbook(io.BytesIO(written(records, "xlsx"))).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}


def test_a_workbook_has_no_time_in_it():
    data = written(Record(what="A"), "xlsx")
    assert data == written(Record(what="A"), "xlsx")
    assert openpyxl.load_workbook(io.BytesIO(data)).properties.modified.year == 2000


def test_a_workbook_is_not_text():
    with pytest.raises(kernel_rdf.UsageError, match="xlsx is not text"):
        kernel_rdf.serialize(Record(), "xlsx")


def test_a_long_cell_is_never_cut_short():
    records, problems = [Record(what="😀" * 16_384), Record(what="x" * 32_767)], []
    assert kernel_rdf.parse(written(records, "xlsx", on_error=problems.append)) == records[1:]
    assert kernel_rdf.parse(written(records, "csv", on_warning=problems.append)) == records
    assert [(it.severity, it.code) for it in problems] == [(it, "too-large-for-sheet") for it in ("error", "warning")]


@pytest.mark.parametrize("limit", ["ROWS", "COLUMNS"])
def test_a_sheet_that_would_overflow_is_not_written(limit, monkeypatch):
    monkeypatch.setattr(writers, limit, 2)
    with pytest.raises(kernel_rdf.OutputError, match="holds no more than"):
        written([Record(who="A", what="B")] * 2, "xlsx")


@pytest.mark.parametrize("note", ["{", "7", '{"labels":["a:b"]}', '{"labels":["who"],"subject":"not an IRI"}'])
def test_a_damaged_note_is_reported(note):
    problems = []
    records = kernel_rdf.parse(json.dumps({"who": "A", "kernel_rdf": note}), on_warning=problems.append)
    assert (records, [it.code for it in problems]) == ([Record(who="A")], ["bad-origin"])


def test_json_lines_of_others():
    text = '{"Title": "A", "Year": 1815.0, "Author": ["B; C", "D"], "x": null}\n\n{"Title": {}}\n[1]\n{oops\n'
    problems = []
    [record] = kernel_rdf.parse(text, on_error=problems.append)
    assert (record.citation.creators, record.citation.dates) == (("B; C", "D"), ("1815",))
    assert [(it.code, it.line) for it in problems] == [("bad-row", line) for line in (3, 4, 5)]


def test_anothers_table_is_not_overwritten(tmp_path):
    (path := tmp_path / "a.csv").write_text("Title,Author\nA,B\n")
    assert "not-overwritten" in run_command("convert", path, "-o", path, status=1).stderr
    assert path.read_text() == "Title,Author\nA,B\n"
