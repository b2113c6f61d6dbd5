"""The tables of docs/dates.md, row by row."""

import re

import pytest

from kernel_rdf.dates import EDTF, DateReading, read_date
from kernel_rdf.dates.literals import XSD
from tests.support import ROOT

PAGE = (ROOT / "docs/dates.md").read_text("utf-8")


def rows(header):
    tables = re.findall(rf"^{re.escape(header)}\n.*\n((?:\|.*\n)+)", PAGE, re.M)
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for table in tables for line in table.splitlines()]
    assert cells
    return [(text, *rest) for typed, *rest in cells for text in re.findall("`(.+?)`", typed)]


@pytest.mark.parametrize(("text", "lexical", "datatype"), rows("| Typed | Literal | Datatype |"))
def test_literals(text, lexical, datatype):
    datatype = EDTF if datatype == "EDTF" else datatype.strip("`").replace("xsd:", XSD)
    assert read_date(text)[:2] == (lexical.strip("`"), datatype)


@pytest.mark.parametrize(("text", "earliest", "latest"), rows("| Typed | Earliest | Latest |"))
def test_years(text, earliest, latest):
    assert read_date(text)[:4] == (text, "", *(int(year) if year else None for year in (earliest, latest)))


@pytest.mark.parametrize("text", [text for text, _ in rows("| Typed | Why |")])
def test_no_year(text):
    assert read_date(text) == DateReading(text)
