import html

import pytest

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.web import create_app
from tests.catalog.servers import oxigraph_server, virtuoso_server
from tests.links.site import running_site
from tests.support import EXAMPLES
from tests.web.serving import EMMA, OTHER_GRAPH, RUNAWAY, code_of, running

ENVIRONMENTS = {}


@pytest.fixture(scope="module", params=[oxigraph_server, virtuoso_server], ids=["oxigraph", "virtuoso"])
def url(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("remote")) as server:
        with pytest.MonkeyPatch.context() as patch:
            for name, value in server.environment.items():
                patch.setenv(name, value)
            with Catalog(server.url) as catalog, Catalog(server.url, graph=OTHER_GRAPH) as other:
                catalog.load(EXAMPLES / "books.anvl")
                other.load(EXAMPLES / "ezid-batch.anvl")
        ENVIRONMENTS[server.url] = server.environment
        yield server.url


@pytest.fixture(scope="module")
def remote(url):
    with running(create_app(url)) as client:
        yield client


def test_a_server_keeps_the_description_and_is_found(url, monkeypatch):
    for name, value in ENVIRONMENTS[url].items():
        monkeypatch.setenv(name, value)
    title = 'Tides "\\u0022 é'
    with Catalog(url, graph=OTHER_GRAPH) as catalog:
        catalog.describe(kernel_rdf.Record(what="First"))
        catalog.describe(kernel_rdf.Record(what=title))
        catalog.load(EXAMPLES / "ezid-batch.anvl", replace=True)
        assert (str(catalog.description().what), Catalog(url).description()) == (title, None)
        with running(create_app(catalog)) as client:
            assert f"<title>{title}</title>" in html.unescape(client.get("/").text)
            assert "accents must be typed" in client.get("/search?q=tide").text
            assert "_profile" in client.get("/vocab/").text
            for path in ("/sitemap.xml", "/dump.nt"):
                assert ("fk4tides" in (text := client.get(path).text), "fk4draft" in text) == (True, False)
        catalog.describe(None)
        assert catalog.description() is None


def test_every_route_reads_the_server(remote):
    assert "Jane Austen" in remote.get("/id/ark:99999/fk4emma").text
    assert remote.get("/ark:/99999/fk4emma").headers["Location"] == EMMA
    assert "Frankenstein" in remote.get("/search?who=shelley").text
    assert "5 records" in remote.get("/").text
    assert remote.ask("SELECT (COUNT(*) AS ?n) { ?s dcterms:title ?title }").text == "n\r\n5\r\n"
    assert '"Emma"' in remote.ask("DESCRIBE <info:ark/99999/fk4emma>").text


@pytest.mark.parametrize(
    "query",
    [
        f"SELECT * {{ GRAPH <{OTHER_GRAPH}> {{ ?s ?p ?o }} }}",
        "SELECT * { GRAPH ?g { ?s ?p ?o } }",
        f"SELECT * FROM <{OTHER_GRAPH}> {{ ?s ?p ?o }}",
        f"SELECT * FROM NAMED <{OTHER_GRAPH}> {{ GRAPH ?g {{ ?s ?p ?o }} }}",
        "DESCRIBE <info:ark/99999/fk4tides>",
    ],
)
def test_the_servers_other_graphs_stay_out_of_reach(remote, query):
    response = remote.ask(query)
    assert (response.status_code, "Tide tables" in response.text) == (200, False)


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("CLEAR ALL", "update-refused"),
        ("SELECT (<bif:length>('a') AS ?n) {}", "query-failed"),
        ("ASK { ?s ?p ?o . ?o <bif:contains> 'Emma' }", "query-failed"),
        ("ASK { ?s ?p ?o . ?o <\\u0062if:contains> 'Emma' }", "query-failed"),
        ("DEFINE input:inference 'x' ASK {}", "sparql-syntax"),
        (f"PREFIX : <{OTHER_GRAPH}> SELECT * FROM: {{ ?s ?p ?o }}", "sparql-syntax"),
    ],
)
def test_only_standard_queries_are_passed_on(remote, query, code):
    assert code_of(remote.ask(query)) == (400, code)


def test_the_server_is_made_to_open_no_connection(remote):
    with running_site() as site:
        address = site.add("/data", 200)
        assert code_of(remote.ask(f"SELECT * {{ SERVICE <{address}> {{ ?s ?p ?o }} }}")) == (400, "service-refused")
        assert remote.ask(f"SELECT ?o FROM <{address}> {{ ?s ?p ?o }}").text == "o\r\n"
    assert site.requests == []


def test_a_result_that_the_server_cuts_is_not_passed_off_as_whole(remote):
    response = remote.ask("SELECT ?p { ?s ?p ?o . ?a ?b ?c . VALUES ?n { 1 2 3 } } LIMIT 12000")
    assert len(response.text.splitlines()) == 12_001 or code_of(response) == (422, "result-too-large")


def test_a_runaway_query_is_given_up(url):
    with running(create_app(url, time_limit=0.5)) as client:
        assert code_of(client.ask(RUNAWAY)) == (503, "time-limit")
