import csv
import io

import pytest
import rdflib
from rdflib.query import Result

from kernel_rdf import OutputError, UsageError
from kernel_rdf.catalog import Catalog


@pytest.fixture(scope="module")
def query(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("results"), create=True) as catalog:
        yield catalog.query


@pytest.mark.parametrize("format", ["json", "xml", "tsv"])
def test_rdflib_reads_the_results(query, format):
    result = query(r"""SELECT ?a ?b { VALUES (?a ?b) { (<x:a&b> "é\t\r\n<\"") (5 UNDEF) ("a"@fr "x"^^kr:unkn) } }""")
    parsed = Result.parse(io.BytesIO(result.serialize(format).encode()), format=format)
    assert list(map(tuple, parsed)) == list(map(tuple, result))


@pytest.mark.parametrize("format", ["json", "xml"])
def test_rdflib_reads_a_boolean(query, format):
    assert Result.parse(io.BytesIO(query("ASK {}").serialize(format).encode()), format=format).askAnswer is True


@pytest.mark.parametrize("format", ["turtle", "json-ld", "xml", "nt"])
def test_rdflib_reads_the_triples(query, format):
    result = query(r'CONSTRUCT { <x:a> dcterms:title "é\r\n<", "b"@fr ; kr:earliestYear 5 } {}')
    assert set(rdflib.Graph().parse(data=result.serialize(format), format=format)) == set(map(tuple, result))


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_no_cell_runs_as_a_formula(query, format, delimiter):
    result = query("SELECT ?a { VALUES ?a { '=1+1' '+A1' '-2+3' '@SUM(A1)' ' =1' -384 'a=b' } }")

    def cells(**options):
        return [row[0] for row in csv.reader(io.StringIO(result.serialize(format, **options)), delimiter=delimiter)][1:]

    assert cells() == ["'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", "' =1", "-384", "a=b"]
    assert cells(raw=True) == ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "-384", "a=b"]


def test_a_table_lines_up_and_cannot_drive_a_terminal(query):
    result = query(r'SELECT ?a ?b { VALUES (?a ?b) { ("北京" kr:stub) ("\u001b[2J\n!" UNDEF) } }')
    assert result.serialize("table") == "a          b\n---------  -------\n北京       kr:stub\n\\x1b[2J !\n"


def test_what_a_format_cannot_hold(query):
    with pytest.raises(OutputError, match=r"U\+0001"):
        query(r'SELECT ("\u0001" AS ?a) {}').serialize("xml")
    with pytest.raises(UsageError):
        query("SELECT * {}").serialize("turtle")
