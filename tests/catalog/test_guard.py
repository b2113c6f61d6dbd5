"""The embedded engine opens no connection. Every address here is a loopback server that the test starts."""

import pytest

from kernel_rdf import KernelError
from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.sparql.guard import check_read_only
from kernel_rdf.catalog.sparql.updates import aimed_at
from tests.catalog.gateway import gateway

WITH_SERVICE = [
    "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
    "ASK { sErViCeSILENT<URL>{} }",
    "PREFIX : <URL> ASK { service:x {} }",
    "ASK { OPTIONAL { ?s ?p trueSERVICE<URL>{} } }",
    "ASK { BIND(1<'x>' AS ?a) SERVICE <URL> {} } #'",
    "ASK { # comment\r SERVICE <URL> {} }",
    "ASK { FILTER EXISTS { SERVICE <URL> {} } }",
    "ASK { \\u0053ERVICE <URL> {} }",
]
HARMLESS = [
    "SELECT ?service { ?service label:service 'SERVICE <x:y> {}' } # SERVICE",
    "PREFIX service: <x:service#> ASK { ?s service:load '''\n' SERVICE''' }",
    'ASK { ?delete ?insert "DROP ALL \\u00e9" }',
    "ASK { VALUES ?n { " + "-1.5 " * 5000 + "} }",
]


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("guard"), create=True) as catalog:
        yield catalog


def code_of(call, text):
    with pytest.raises(KernelError) as caught:
        call(text)
    return caught.value.code


def test_no_query_or_update_opens_a_connection(empty):
    updates = ["LOAD <URL>", "CLEAR DEFAULT;loadSILENT<URL>", "INSERT { ?s ?p ?o } WHERE { SERVICE <URL> {?s ?p ?o} }"]
    with gateway(lambda _: (500, {}, b"")) as server:
        for text in (query.replace("URL", server.url) for query in WITH_SERVICE):
            assert code_of(check_read_only, text) in ("service-refused", "sparql-syntax"), text
            assert code_of(empty.query, text) in ("service-refused", "sparql-syntax"), text
        codes = [code_of(empty.update, text.replace("URL", server.url)) for text in updates]
        assert codes == ["load-refused", "load-refused", "service-refused"]
        assert code_of(empty.query, WITH_SERVICE[0].replace("URL", server.url)) == "service-refused"
    assert server.requests == []


@pytest.mark.parametrize("text", HARMLESS, ids=range(len(HARMLESS)))
def test_keywords_elsewhere_are_harmless(empty, text):
    check_read_only(text)
    assert empty.query(text).is_whole


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("PREFIX select: <x:> # ASK\nINSERT DATA { select:a select:b select:c }", "update-refused"),
        ("\\u0044ROP ALL", "update-refused"),
        ("ASK {} ; DROP ALL", "sparql-syntax"),
        ("", "sparql-syntax"),
        ("SELECT (<x:extension>(1) AS ?a) {}", "query-failed"),
        ("ASK " + "{" * 5000 + "}" * 5000, "too-deep"),
        ("ASK { FILTER(" + "!" * 50_000 + "true) }", "query-too-large"),
    ],
    ids=lambda it: it[:20],
)
def test_what_is_not_a_plain_query(text, code):
    assert code_of(check_read_only, text) == code


@pytest.mark.parametrize(
    ("given", "aimed"),
    [
        (
            "INSERT DATA { :a :b 1 . GRAPH :g { :a :b 2 } }",
            "INSERT DATA { GRAPH <g> { :a :b 1 . } GRAPH :g { :a :b 2 } }",
        ),
        ("PREFIX : <x;> delete where {?s ?p ';'}", "PREFIX : <x;> delete where {GRAPH <g> { ?s ?p ';' }}"),
        ("INSERT {} WHERE {}; WITH :g DELETE {} WHERE {}", "WITH <g> INSERT {} WHERE {}; WITH :g DELETE {} WHERE {}"),
        ("COPY DEFAULT TO :g; LOAD :d", "COPY GRAPH <g> TO :g; LOAD :d INTO GRAPH <g>"),
    ],
)
def test_an_update_is_aimed_at_the_catalogue(given, aimed):
    assert aimed_at(given, "g") == aimed
