from urllib.parse import urlencode

import pytest
import rdflib
import SPARQLWrapper
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from kernel_rdf.catalog.catalog import DEFAULT_GRAPH
from kernel_rdf.web.settings import BODY_BYTES
from kernel_rdf.web.views.example_queries import EXAMPLES
from tests.links.site import running_site
from tests.web.serving import BROWSER, OTHER_GRAPH, code_of

EMMA = rdflib.URIRef("info:ark/99999/fk4emma")
TITLE = f"SELECT ?title {{ <{EMMA}> dcterms:title ?title }}"
DIRECT = {"Content-Type": "application/sparql-query; charset=UTF-8"}


@pytest.fixture
def endpoint(client, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    return client.url + "/sparql"


@pytest.mark.parametrize(
    ("method", "encoding"), [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")]
)
def test_sparqlwrapper(endpoint, method, encoding):
    def ask(query, form):
        wrapper = SPARQLWrapper.SPARQLWrapper(endpoint, returnFormat=form)
        wrapper.setMethod(method)
        wrapper.setRequestMethod(encoding)
        wrapper.setQuery(query)
        return wrapper.queryAndConvert()

    assert ask(TITLE, "json")["results"]["bindings"] == [{"title": {"type": "literal", "value": "Emma"}}]
    assert ask(TITLE, "xml").getElementsByTagName("literal")[0].firstChild.data == "Emma"
    assert (ask(TITLE, "csv"), ask(TITLE, "tsv")) == (b"title\r\nEmma\r\n", b'?title\n"Emma"\n')
    assert ask("ASK { FILTER('é' = '\\u00e9') }", "json")["boolean"] is True
    for form in ("xml", "json-ld"):
        assert (EMMA, rdflib.DCTERMS.title, rdflib.Literal("Emma")) in ask(f"DESCRIBE <{EMMA}>", form)
    assert b'"Emma"' in ask(f"DESCRIBE <{EMMA}>", "turtle")


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
@pytest.mark.parametrize("form", ["xml", "json"])
def test_rdflibs_store(endpoint, method, form):
    graph = rdflib.Graph(SPARQLStore(endpoint, method=method, returnFormat=form), DEFAULT_GRAPH)
    assert graph.value(EMMA, rdflib.DCTERMS.creator) == rdflib.Literal("Jane Austen")
    assert [str(row.title) for row in graph.query(TITLE)] == ["Emma"]
    assert len(graph) > 500
    assert len(graph.query(f"CONSTRUCT WHERE {{ <{EMMA}> dcterms:title ?title }}").graph) == 1


@pytest.mark.parametrize(
    ("query", "accept", "media_type"),
    [
        (TITLE, "*/*", "application/sparql-results+json"),
        (TITLE, "text/csv;q=0.2, application/sparql-results+xml;q=0.3", "application/sparql-results+xml"),
        (TITLE, "text/html, image/gif, *; q=.2", "text/html"),
        (f"DESCRIBE <{EMMA}>", "*/*", "text/turtle"),
        (f"DESCRIBE <{EMMA}>", "application/sparql-results+json, application/n-triples;q=0.1", "application/n-triples"),
    ],
)
def test_the_format_follows_accept(client, query, accept, media_type):
    response = client.ask(query, accept)
    assert (response.headers["Content-Type"].partition(";")[0], response.headers["Vary"]) == (media_type, "Accept")


def test_a_result_in_no_acceptable_format(client):
    assert code_of(client.ask(TITLE, "text/turtle")) == (406, "not-acceptable")
    control = "SELECT ?title { <info:ark/99999/fk4control> dcterms:title ?title }"
    assert client.ask(control, "application/sparql-results+xml").status_code == 406


def test_a_browsers_download_holds_no_formula_and_a_programs_csv_is_exact(client):
    query = "SELECT ?title { <info:ark/99999/fk4formula> dcterms:title ?title }"
    assert client.ask(query).text == "title\r\n=1+1\r\n"
    assert client.ask(query, BROWSER["Accept"], format="csv").text == "title\r\n'=1+1\r\n"


@pytest.mark.parametrize(
    ("clause", "fields", "in_default", "in_named"),
    [
        ("", {}, True, True),
        ("", {"default-graph-uri": ""}, True, True),
        ("", {"default-graph-uri": DEFAULT_GRAPH}, True, False),
        ("", {"named-graph-uri": DEFAULT_GRAPH}, False, True),
        ("", {"default-graph-uri": [OTHER_GRAPH, DEFAULT_GRAPH]}, True, False),
        ("", {"default-graph-uri": OTHER_GRAPH, "named-graph-uri": OTHER_GRAPH}, False, False),
        (f"FROM <{DEFAULT_GRAPH}>", {}, True, False),
        (f"FROM NAMED <{DEFAULT_GRAPH}>", {}, False, True),
        ("from g:catalog FROM NAMED <catalog>", {}, True, True),
        (f"FROM <{OTHER_GRAPH}> FROM NAMED <{OTHER_GRAPH}>", {}, False, False),
        (f"FROM <{OTHER_GRAPH}>", {"default-graph-uri": DEFAULT_GRAPH}, True, False),
    ],
)
def test_the_dataset_is_chosen_from_the_catalogues_graph_alone(client, clause, fields, in_default, in_named):
    folder = DEFAULT_GRAPH.removesuffix("catalog")
    pattern = "{ ?s dcterms:title ?from } UNION { GRAPH ?g { ?s dcterms:title ?from } }"
    query = f"BASE <{folder}> PREFIX g: <{folder}> SELECT ?from ?g {clause} {{ {pattern} }}"
    response = client.ask(query, **fields)
    rows = response.text.splitlines()
    assert (response.status_code, "Emma," in rows, f"Emma,{DEFAULT_GRAPH}" in rows) == (200, in_default, in_named)
    assert "Embargoed" not in response.text


def test_a_direct_post_takes_its_dataset_from_the_address(client):
    response = client.post("/sparql", params={"default-graph-uri": "urn:example:none"}, content=TITLE, headers=DIRECT)
    assert response.json()["results"]["bindings"] == []


@pytest.mark.parametrize("update", ["DROP ALL", "# SELECT\nPREFIX a: <urn:a:> DELETE WHERE { ?s ?p ?o }"])
def test_updates_are_refused_however_they_come(client, update):
    for response in (
        client.ask(update),
        client.post("/sparql", data={"update": update}),
        client.get("/sparql", params={"update": update}),
        client.post("/sparql", content=update, headers={"Content-Type": "application/sparql-update"}),
    ):
        assert code_of(response) == (400, "update-refused")
    assert client.ask(TITLE).text == "title\r\nEmma\r\n"


def test_no_query_opens_a_connection_or_reads_a_file(client, tmp_path):
    (file := tmp_path / "data.nt").write_text('<urn:a:s> <urn:a:p> "on disk" .')
    with running_site() as site:
        url = site.add("/sparql", 200)
        for text in (
            f"SERVICE <{url}>",
            f"sErViCe#\nSILENT<{url}>",
            f"\\u0053ERVICE <{url}>",
            f"FILTER(1<2)SERVICE<{url}>",
        ):
            assert code_of(client.ask(f"SELECT * {{ {text} {{ ?s ?p ?o }} }}")) == (400, "service-refused")
        assert code_of(client.ask(f"LOAD <{url}>")) == (400, "update-refused")
        assert client.ask(f"SELECT ?o FROM <{url}> FROM <{file.as_uri()}> {{ ?s ?p ?o }}").text == "o\r\n"
    assert site.requests == []


def test_keywords_as_text_are_no_reason_to_refuse(client):
    query = "SELECT ?service { BIND('INSERT DATA; SERVICE FROM' AS ?service) } # DROP ALL"
    assert client.ask(query).text == "service\r\nINSERT DATA; SERVICE FROM\r\n"


@pytest.mark.parametrize(
    ("request_parts", "refusal"),
    [
        ({"data": {"query": "SELECT"}}, (400, "sparql-syntax")),
        ({"data": {"query": ""}}, (400, "sparql-syntax")),
        ({"data": {"query": "ASK " + "{" * 5000}}, (400, "too-deep")),
        ({"data": {"query": "ASK { FILTER(" + "!" * 100_000 + "true) }"}}, (400, "query-too-large")),
        ({"data": {"query": ["ASK {}", "ASK {}"]}}, (400, "bad-request")),
        ({"data": {"other": "x"}}, (400, "bad-request")),
        ({"data": {"x": ["1"] * 1000}}, (400, "bad-request")),
        ({"content": b"ASK {} #\xff", "headers": DIRECT}, (400, "bad-encoding")),
        ({"content": "ASK {}", "headers": DIRECT, "params": {"query": "ASK {}"}}, (400, "bad-request")),
        ({"content": "ASK {}"}, (415, "unsupported-media-type")),
        ({"content": " " * (BODY_BYTES + 1), "headers": DIRECT}, (413, "body-too-large")),
        ({"content": [b" " * BODY_BYTES, b" "], "headers": DIRECT}, (413, "body-too-large")),
    ],
)
def test_bad_requests(client, request_parts, refusal):
    assert code_of(client.post("/sparql", **request_parts)) == refusal


def test_a_field_that_is_not_utf_8_is_refused(client):
    assert code_of(client.get("/sparql?" + urlencode({"query": b"ASK {} #\xff"}))) == (400, "bad-encoding")


def test_a_syntax_error_names_its_place(client):
    assert "line 2" in client.ask("SELECT * {\n?s nope:p ?o }").text


def test_cors(client):
    origin = {"Origin": "https://app.example"}
    preflight = client.options("/sparql", headers=origin | {"Access-Control-Request-Method": "POST"})
    assert preflight.status_code == 204
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Content-Type" in preflight.headers["Access-Control-Allow-Headers"]
    for response in (preflight, client.ask(TITLE), client.ask("nonsense")):
        assert response.headers["Access-Control-Allow-Origin"] == "*"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_every_example_finds_something(client, example):
    response = client.ask(example.query)
    assert response.status_code == 200
    assert len(response.text.splitlines()) > 1


def test_a_page_says_when_it_shows_only_some_rows(client):
    page = client.ask("SELECT * { ?s ?p ?o } LIMIT 600", BROWSER["Accept"]).text
    assert ("600 rows" in page, "shows the first 500" in page, page.count("<tr>")) == (True, True, 501)
