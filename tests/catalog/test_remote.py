import json
import threading
from base64 import b64encode
from uuid import uuid4

import httpx
import pytest

from kernel_rdf import CatalogError, KernelError, Record
from kernel_rdf.catalog import Catalog, Load
from kernel_rdf.catalog.remote import transport
from kernel_rdf.catalog.remote.addresses import by_convention
from tests.catalog.gateway import forward, gateway
from tests.catalog.samples import numbered
from tests.support import free_port, run_command

SECRET = "s3cret-w0rd"


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(transport, "_PAUSES", (0, 0, 0))


def behind(server, path="/query", **options):
    return Catalog(server.url + path, graph=uuid4().urn, **options)


def failure(call, *arguments):
    with pytest.raises(KernelError) as caught:
        call(*arguments)
    assert SECRET not in f"{caught.value!r} {caught.value.__cause__!r}"
    return caught.value.code


@pytest.mark.parametrize(
    ("path", "product", "update", "graph_store"),
    [
        ("/query", "", "/update", "/store"),
        ("/behind/query", "Oxigraph/0.5", "/behind/update", "/behind/store"),
        ("/sparql", "Oxigraph/0.5", "/update", "/store"),
        ("/books/query", "", "/books/update", "/books/data"),
        ("/books/sparql", "Apache Jena Fuseki", "/books/update", "/books/data"),
        ("/books", "Fuseki", "/books", "/books"),
        ("/sparql/", "", "/sparql-auth", "/sparql-graph-crud-auth"),
        ("/behind/sparql-auth", "", "/behind/sparql-auth", "/behind/sparql-graph-crud-auth"),
        ("/repositories/books", "", "/repositories/books/statements", "/repositories/books/rdf-graphs/service"),
        ("/a/repositories/query/", "", "/a/repositories/query/statements", "/a/repositories/query/rdf-graphs/service"),
        ("/repositories/query", "Fuseki", "/repositories/update", "/repositories/data"),
        ("/a%2Fb/query", "", "/a%2Fb/update", "/a%2Fb/data"),
        ("/blazegraph/sparql", "Jetty(9.4)", "/blazegraph/sparql", None),
        ("/bigdata/namespace/books/sparql", "", "/bigdata/namespace/books/sparql", None),
        ("/bigdata/sparql", "Fuseki", "/bigdata/update", "/bigdata/data"),
        ("/other", "", "/other", None),
    ],
)
def test_conventions(path, product, update, graph_store):
    urls = by_convention(httpx.URL("http://store.example" + path), product)
    assert [url and url.raw_path.decode() for url in urls] == [update, graph_store]


def test_urls_can_be_named(oxigraph):
    paths = {"/q": "/query", "/u": "/update", "/g": "/store"}
    with gateway(lambda it: forward(it, oxigraph, paths[it.path[:2]] + it.path[2:])) as server:
        catalog = behind(server, "/q", update_url=server.url + "/u", graph_store_url=server.url + "/g")
        catalog.load(numbered(1))
        catalog.load(numbered(1, "new"))
        assert list(catalog.records()) == numbered(1, "new")
    assert {request.path[:2] for request in server.requests} == set(paths)


def test_a_server_without_a_graph_store_is_loaded_by_updates(oxigraph):
    records = [*numbered(2), Record(note=list(map(str, range(2000))), where="ark:/99999/z")]
    with gateway(lambda it: (404, {}, b"") if it.path.startswith("/store") else forward(it, oxigraph)) as server:
        catalog = behind(server)
        assert catalog.load(records) == Load(3, 0, 0)
        assert list(catalog.records()) == records


@pytest.mark.parametrize(
    ("variables", "header"),
    [
        ({"KERNEL_RDF_TOKEN": SECRET}, f"Bearer {SECRET}"),
        (
            {"KERNEL_RDF_USER": "é", "KERNEL_RDF_PASSWORD": SECRET},
            "Basic " + b64encode(f"é:{SECRET}".encode()).decode(),
        ),
    ],
    ids=["bearer", "basic"],
)
def test_logins(oxigraph, monkeypatch, variables, header):
    def answer(request):
        if request.headers["Authorization"] != header:
            return 401, {"WWW-Authenticate": header.split()[0] + ' realm="digest store"'}, b""
        return (500, {}, f"{header} {SECRET}".encode()) if b"echo" in request.body else forward(request, oxigraph)

    with gateway(answer) as server:
        assert failure(behind(server).summary) == "login-refused"
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        catalog = behind(server)
        assert catalog.load(numbered(1)) == Load(1, 0, 0)
        with pytest.raises(CatalogError, match=r"HTTP 500: \w+ \*\*\* \*\*\*$"):
            catalog.query("ASK {} # echo")


def test_a_refused_digest_login(virtuoso, monkeypatch):
    monkeypatch.setenv("KERNEL_RDF_USER", "dba")
    monkeypatch.setenv("KERNEL_RDF_PASSWORD", SECRET)
    done = run_command("load", "--store", virtuoso.url, stdin="erc: A | B | 2000 | ark:/99999/a", status=2)
    assert "refused the login" in done.stderr
    assert SECRET not in done.stderr


def test_credentials_in_a_url_are_not_shown():
    host = f"127.0.0.1:{free_port()}"
    for url in (f"http://me:{SECRET}@{host}/query", f"http://{host}/query?key={SECRET}"):
        assert failure(Catalog(url).summary) == "unreachable-server"
        assert SECRET not in repr(Catalog(url))
    for url in (f"me:{SECRET}@{host}/query", f"{host}/query"):
        assert failure(Catalog, url) == "bad-argument"
    for url in (f"ftp://me:{SECRET}@{host}/", f"http://me:1/{SECRET}@{host}/", f"http:/me:{SECRET}@{host}", "http://"):
        assert failure(Catalog, url) == "bad-argument"


def test_a_redirect_is_not_followed(monkeypatch):
    monkeypatch.setenv("KERNEL_RDF_TOKEN", SECRET)
    with gateway(lambda _: None) as elsewhere, gateway(lambda _: (307, {"Location": elsewhere.url}, b"")) as server:
        assert failure(behind(server).summary) == "server-redirect"
    assert elsewhere.requests == []


def test_only_what_is_safe_is_repeated(oxigraph):
    faults = [None, (503, {"Retry-After": "0"}, b"")]
    with gateway(lambda it: faults.pop() if faults else forward(it, oxigraph)) as server:
        catalog = behind(server)
        assert catalog.load(numbered(1)) == Load(1, 0, 0)
        faults.append((503, {}, b""))
        assert failure(catalog.update, "INSERT DATA { [] <x:p> 1 }") == "server-error"
        faults += [(503, {}, b"")] * 5
        assert failure(catalog.query, "ASK {}") == "server-error"
        assert len(faults) == 1


def test_a_request_times_out():
    given_up = threading.Event()
    with gateway(lambda _: given_up.wait() and None) as server:
        assert failure(behind(server, timeout=0.1).summary) == "server-timeout"
        given_up.set()


@pytest.mark.parametrize(
    ("answer", "code"),
    [
        ((200, {"Content-Type": "text/html"}, b"<html>"), "not-an-endpoint"),
        ((200, {"Content-Type": "text/plain"}, b"Hello"), "not-an-endpoint"),
        ((404, {}, b""), "not-an-endpoint"),
        ((200, {"Content-Type": "application/sparql-results+json"}, b'{"head": {"vars": ['), "result-cut-short"),
        ((200, {"X-SQL-State": "S1TAT"}, b'{"head": {"vars": []}, "results": {"bindings": []}}'), "result-cut-short"),
    ],
)
def test_answers_that_cannot_be_used(answer, code):
    with gateway(lambda _: answer) as server:
        assert failure(behind(server).query, "SELECT * {}") == failure(behind(server).get, "x:y") == code


@pytest.mark.parametrize("place", ["virtuoso"], indirect=True)
def test_virtuoso_cutting_a_result_short_is_reported(place, catalog):
    catalog.load(numbered(900))
    assert failure(catalog.query, "CONSTRUCT WHERE { ?s ?p ?o }") == "result-cut-short"
    assert len(catalog.query("SELECT ?s { ?s ?p ?o } LIMIT 10000")) == 10_000
    done = run_command("query", *place.arguments, "SELECT ?s { ?s ?p ?o }", "--format", "tsv", status=1)
    assert (len(done.stdout.splitlines()), "10,000 rows" in done.stderr) == (10_001, True)


def test_a_server_that_cuts_answers_in_silence_still_gives_every_record(oxigraph):
    def answer(request):
        status, headers, body = forward(request, oxigraph)
        if b'"bindings"' in body:
            document = json.loads(body)
            del document["results"]["bindings"][25:]
            body = json.dumps(document).encode()
        return status, headers, body

    with gateway(answer) as server:
        catalog = behind(server)
        catalog.load(numbered(30))
        assert catalog.load(numbered(30, "new")) == Load(0, 30, 0)
        assert set(catalog.records()) == set(catalog.search("new", limit=None)) == set(numbered(30, "new"))


def test_a_load_that_breaks_off_leaves_whole_records_and_can_be_finished(oxigraph):
    old, new, updates = numbered(300), numbered(300, "new"), []

    def answer(request):
        if request.path == "/update":
            updates.append(request)
            if len(updates) == 2:
                return 507, {}, b"The disk is full"
        return forward(request, oxigraph)

    with gateway(answer) as server:
        catalog = behind(server)
        catalog.load(old)
        with pytest.raises(CatalogError, match="disk is full"):
            catalog.load(new, replace=True)
        held = set(catalog.records())
        assert len(held & set(old)) + len(held & set(new)) == len(held) == 300
        assert held not in (set(old), set(new))
        catalog.load(new, replace=True)
        assert set(catalog.records()) == set(new)
