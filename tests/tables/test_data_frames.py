"""Records and query results in pandas."""

import datetime

import pandas
import pytest
from hypothesis import given, settings

import kernel_rdf
from kernel_rdf import Catalog, Record
from tests import strategies
from tests.support import EXAMPLES


@settings(max_examples=60)
@given(strategies.records)
def test_from_dict_undoes_to_dict(record):
    again = Record.from_dict(record.to_dict())
    assert (again, str(again), again.subject) == (record, str(record), record.subject)


def test_to_a_frame_and_back():
    records = list(kernel_rdf.read([EXAMPLES / it for it in ("books.anvl", "ezid-batch.anvl", "postcards.csv")]))
    frame = pandas.DataFrame(it.to_dict() for it in records)
    again = [Record.from_dict(row) for row in frame.to_dict("records")]
    assert [(it.subject, it.citation) for it in again] == [(it.subject, it.citation) for it in records]


def test_numbers_dates_and_gaps():
    frame = pandas.DataFrame(
        {
            "who": pandas.array([7, pandas.NA], dtype="Int64"),
            "what": ["A", "B"],
            "when": [1815, float("nan")],
            "date": pandas.to_datetime([datetime.date(1901, 3, 4), pandas.NaT]),
        }
    )
    expected = [Record(who="7", what="A", when="1815", date="1901-03-04"), Record(what="B")]
    assert [Record.from_dict(row) for _, row in frame.iterrows()] == expected
    assert [Record.from_dict({key: frame[key].values[at] for key in frame}) for at in (0, 1)] == expected


@pytest.mark.parametrize("row", ["who: A", {"who": {"name": "A"}}, {"who": b"A"}, {"who": "A", "kernel_rdf": "{"}])
def test_what_is_no_row(row):
    with pytest.raises(kernel_rdf.UsageError):
        Record.from_dict(row)


def test_a_query_result_as_a_frame(tmp_path):
    query = "SELECT ?title ?year { ?s dcterms:title ?title OPTIONAL { ?s kr:earliestYear ?year } } ORDER BY ?title"
    with Catalog(tmp_path / "store", create=True) as catalog:
        catalog.load([Record(what="A", when="1815"), Record(what="B")])
        columns = catalog.query(query).to_dict()
        assert list(pandas.DataFrame(catalog.query(query + " LIMIT 0").to_dict())) == ["title", "year"]
    assert columns == {"title": ["A", "B"], "year": [1815, None]}
    assert pandas.DataFrame(columns).convert_dtypes()["year"].dtype == "Int64"


def test_a_frame_itself_is_refused_with_the_way_to_pass_it(tmp_path):
    frame = pandas.DataFrame([{"what": "Tides"}])
    with pytest.raises(kernel_rdf.UsageError, match="from_dict"):
        kernel_rdf.serialize(frame, "anvl")
    with pytest.raises(kernel_rdf.UsageError, match="from_dict"):
        kernel_rdf.convert(frame, tmp_path / "out.ttl")
    assert "what: Tides" in kernel_rdf.serialize(map(kernel_rdf.Record.from_dict, frame.to_dict("records")), "anvl")
