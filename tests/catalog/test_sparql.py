import re

import pytest
import rdflib

from kernel_rdf import CatalogError, InputError, Record, UsageError
from tests.catalog.samples import exported, numbered, titles
from tests.support import EXAMPLES, ROOT

EMMA = "<info:ark/99999/fk4emma>"


def test_the_four_forms(books):
    (row,) = books.query(f"SELECT ?title ?none {{ {EMMA} dcterms:title ?title }}")
    assert (row.title, row["none"]) == (rdflib.Literal("Emma"), None)
    assert books.query("ASK { ?s kr:completeness kr:stub }")
    assert not books.query("ASK { ?s erc:h2 'Absent' }")
    (triple,) = books.query(f"CONSTRUCT {{ {EMMA} rdfs:label ?t }} WHERE {{ {EMMA} erc:h2 ?t }}")
    assert triple == (rdflib.URIRef(EMMA[1:-1]), rdflib.RDFS.label, rdflib.Literal("Emma"))
    assert (triple[0], rdflib.DCTERMS.title, triple[2]) in list(books.query(f"DESCRIBE {EMMA}"))


def test_a_language_tag_with_a_region_is_matched(catalog):
    catalog.load(Record(what="(fr-CA) Été"))
    assert catalog.query("ASK { ?s dcterms:title ?t FILTER(LANGMATCHES(LANG(?t), 'fr-CA')) }")
    assert catalog.query("ASK { ?s dcterms:title 'Été'@fr-CA }")


def test_a_star_gives_columns_as_the_query_names_them(books):
    result = books.query("SELECT DISTINCT * { ?z erc:h1 'Austen, Jane' ; erc:h2 ?a }")
    assert result.serialize("csv") == "z,a\r\ninfo:ark/99999/fk4emma,Emma\r\n"


def test_a_query_may_give_our_prefixes_other_meanings(books):
    assert books.query("BASE <x:/> PREFIX erc: <http://purl.org/dc/terms/> ASK { ?s erc:title ?o ; kr:layout ?l }")


def test_the_catalogue_is_the_default_graph(place, books):
    other = place.graph + "-other"
    with place.open(graph=other) as opened:
        opened.load(numbered(1))
    pattern = "{ ?s erc:h2 'Title 0 old' }"
    assert not books.query(f"ASK {pattern}")
    assert books.query(f"ASK FROM <{other}> {pattern}")
    assert books.query(f"ASK {pattern}", default_graphs=[other])
    assert books.query(f"ASK {{ ?e erc:h2 'Emma' GRAPH <{other}> {pattern} }}")
    assert other in [str(row.g) for row in books.query(f"SELECT ?g {{ GRAPH ?g {pattern} }}")]


def test_a_syntax_error_names_its_place(books):
    with pytest.raises(InputError, match=r'"dct:" is not declared \(line 2, column 6\)') as caught:
        books.query("SELECT * {\n  ?s dct:title ?o }")
    assert (caught.value.code, caught.value.line) == ("sparql-syntax", 2)
    with pytest.raises(InputError, match="line 3"):
        books.update("DELETE WHERE {\n\n?s ?p }")


def test_queries_and_updates_are_not_mistaken_for_each_other(books):
    with pytest.raises(UsageError, match="update"):
        books.query("# SELECT\nPREFIX x: <x:> DELETE WHERE { ?s ?p ?o }")
    with pytest.raises(UsageError, match="query"):
        books.update("ASK {}")


def test_a_limit_on_rows_is_reported(books):
    query, problems = "SELECT ?s { ?s kr:layout ?l }", []
    assert books.query(query, max_rows=9).is_whole
    with pytest.raises(CatalogError, match="cut the result short"):
        books.query(query, max_rows=8)
    assert len(books.query(query, max_rows=8, on_error=problems.append)) == 8
    assert [problem.code for problem in problems] == ["result-cut-short"]


def test_an_edit_shows_in_export_and_search(books):
    before = exported(books)
    books.update(f"DELETE {{ {EMMA} erc:h2 ?t }} INSERT {{ {EMMA} erc:h2 'Highbury' }} WHERE {{ {EMMA} erc:h2 ?t }}")
    assert exported(books) == before.replace("what: Emma", "what: Highbury")
    assert titles(books.search("highbury")) == ["Highbury"]
    books.update(f'DELETE DATA {{ {EMMA} erc:h14 "Surrey" }} ; INSERT DATA {{ {EMMA} erc:h601 "Signed; }}" . }}')
    (emma,) = books.get(EMMA)
    assert (str(emma.get("note")), emma.get("about-where")) == ("Signed; }", ())
    books.load(EXAMPLES / "books.anvl")
    assert exported(books) == before


def test_dublin_core_that_an_update_adds_is_a_record(books):
    books.update("INSERT { <urn:x:new> dcterms:title 'Added' ; dcterms:creator [ foaf:name 'Nameless' ] } WHERE {}")
    (record,) = books.get("urn:x:new")
    assert (str(record.who), str(record.what)) == ("Nameless", "Added")
    assert books.summary().records == 10
    books.update("CLEAR DEFAULT")
    assert list(books.records()) == []


def test_the_queries_of_the_manual(place, books):
    with place.open(graph="https://library.example/graphs/partner") as partner:
        partner.load(EXAMPLES / "dublin-core.ttl")
    manual = (ROOT / "docs" / "catalog.md").read_text("utf-8")
    answers = [books.query(query).serialize("csv") for query in re.findall(r"```sparql\n(.*?)```", manual, re.S)]
    expected = ["Emma", "Fishing boats", "unkn", "On the Tendency", "Vingt mille lieues"]
    for answer, text in zip(answers, expected, strict=True):
        assert text in answer
        assert "Werther" not in answer
