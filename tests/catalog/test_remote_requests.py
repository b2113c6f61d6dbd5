"""The addresses, charset and size of requests to servers other than Oxigraph and Virtuoso."""

import re
from uuid import uuid4

import pytest

from kernel_rdf import CatalogError, Record
from kernel_rdf.catalog import Catalog, Load
from tests.catalog import imitations
from tests.catalog.gateway import forward, gateway
from tests.catalog.imitations import is_form
from tests.catalog.samples import ONLY_REMOTE, numbered

JETTY_FORM = 200_000


def behind(server, path="/query"):
    return Catalog(server.url + path, graph=uuid4().urn)


def german(edition):
    return [Record(who="Müller", what=f"Größe {edition} 😀", when="1950", where="http://a.example/bücher")]


def russian(count, edition, words=60):
    return [Record(what=edition + " книга" * words, where=f"ark:/99999/r{n:03}") for n in range(count)]


def check_text_beyond_ascii(catalog):
    assert catalog.load(german("old")) == Load(1, 0, 0)
    assert catalog.load(german("new"), replace=True) == Load(0, 1, 0)
    assert list(catalog.records()) == list(catalog.search("müller")) == german("new")
    assert catalog.get("http://a.example/bücher") == german("new")
    catalog.update('INSERT DATA { <x:a> <x:p> "é" }')
    assert catalog.query('ASK { <x:a> <x:p> "é", ?o FILTER(STRLEN(?o) = 1) }')
    assert catalog.remove("http://a.example/bücher") == 1
    assert list(catalog.records()) == []


def test_rdf4j_behind_tomcat(oxigraph):
    repository = "/rdf4j-server/repositories/books"
    with gateway(imitations.like_rdf4j(oxigraph, repository)) as server:
        check_text_beyond_ascii(behind(server, repository))
    used = {request.path.removeprefix(repository).partition("?")[0] for request in server.requests}
    assert used == {"", "/statements", "/rdf-graphs/service"}


@pytest.mark.parametrize("path", ["/blazegraph/sparql", "/bigdata/namespace/books/sparql"])
def test_blazegraph(oxigraph, path):
    with gateway(imitations.like_blazegraph(oxigraph, path)) as server:
        check_text_beyond_ascii(behind(server, path))


@pytest.mark.parametrize(
    "refusal", [(400, {}, b""), (415, {}, b""), (200, {"Content-Type": "text/html"}, b"<form>")], ids=lambda it: it[0]
)
def test_a_server_that_refuses_a_charset(oxigraph, refusal):
    with gateway(lambda it: refusal if "charset" in it.headers["Content-Type"] else forward(it, oxigraph)) as server:
        check_text_beyond_ascii(behind(server))


def test_nothing_is_sent_that_the_server_would_garble(oxigraph):
    with gateway(imitations.reading_latin_1(oxigraph, heeds_charset=False)) as server:
        catalog, old = behind(server), Record(who="Miller", where="ark:/99999/a")
        catalog.load([old])
        with pytest.raises(CatalogError) as caught:
            catalog.load([Record(who="Müller", where="ark:/99999/a")])
        assert (caught.value.code, list(catalog.records())) == ("server-charset", [old])


def test_forms_are_capped_in_bytes(oxigraph):
    subjects = [Record(what="A", where=f"http://a.example/{n:03}/{'я' * 200}") for n in range(260)]
    with gateway(lambda it: forward(it, oxigraph)) as server:
        catalog = behind(server)
        catalog.load([*russian(200, "old"), *subjects])
        assert catalog.load(russian(200, "new")) == Load(0, 200, 0)
        assert list(catalog.records()) == [*subjects, *russian(200, "new")]
        catalog.load(russian(1, "new"), replace=True)
        assert list(catalog.records()) == russian(1, "new")
    assert JETTY_FORM * 0.8 < max(len(it.body) for it in server.requests if is_form(it)) <= JETTY_FORM
    assert all(is_form(it) or it.path.startswith("/store") for it in server.requests)


@pytest.mark.parametrize("status", [400, 413, 500])
def test_a_smaller_limit_on_forms_is_found_by_halving(oxigraph, status):
    old, new = ([Record(what=it, where=f"http://a.example/{n}/{'я' * 90}") for n in range(10, 50)] for it in "AB")
    with gateway(imitations.with_form_limit(oxigraph, 20_000, status)) as server:
        catalog = behind(server)
        catalog.load(old)
        assert catalog.load(new) == Load(0, 40, 0)
        assert list(catalog.records()) == new
        catalog.load(new[:1], replace=True)
        assert list(catalog.records()) == new[:1]


def test_a_value_that_is_larger_than_a_form(oxigraph):
    jetty = imitations.with_form_limit(oxigraph, JETTY_FORM, 500)
    with gateway(lambda it: (404, {}, b"") if it.path.startswith("/store") else jetty(it)) as server:
        catalog = behind(server)
        catalog.load(russian(1, "old", words=10_000))
        assert catalog.load(russian(1, "new", words=10_000)) == Load(0, 1, 0)
        assert list(catalog.records()) == russian(1, "new", words=10_000)


def test_a_server_that_takes_only_forms_gets_a_large_one(oxigraph):
    with gateway(lambda it: forward(it, oxigraph) if is_form(it) else (415, {}, b"")) as server:
        catalog = behind(server)
        catalog.load(russian(1, "old", words=10_000))
        assert list(catalog.records()) == russian(1, "old", words=10_000)


@pytest.mark.parametrize("place", ONLY_REMOTE, indirect=True)
def test_real_servers_take_an_update_that_is_larger_than_a_form(catalog):
    catalog.update(f'INSERT DATA {{ <x:a> <x:p> "{"я" * 50_000}" }}')
    assert catalog.query("SELECT ?o { ?s ?p ?o }").serialize("csv").split() == ["o", "я" * 50_000]


def test_a_record_that_is_larger_than_any_request_goes_in_parts(oxigraph):
    records = [*numbered(1), Record(note=[f"{n} {'x' * 200}" for n in range(200)], where="ark:/99999/z")]
    with gateway(imitations.with_body_limit(oxigraph, 20_000)) as server:
        catalog = behind(server)
        assert catalog.load(records) == Load(2, 0, 0)
        assert list(catalog.records()) == records


def test_blank_nodes_of_two_answers_are_kept_apart(oxigraph):
    subjects = {name: f"http://a.example/{name}/{'x' * 60_000}" for name in ("Ann", "Bob")}

    def answer(request):
        status, headers, body = forward(request, oxigraph)
        # Jena starts at b0 in every answer.
        return status, headers, re.sub(rb'("bnode","value":")\w+', rb"\1b0", body)

    with gateway(answer) as server:
        catalog = behind(server)
        for name, subject in subjects.items():
            creator = f'[ <http://xmlns.com/foaf/0.1/name> "{name}" ]'
            catalog.update(f'INSERT DATA {{ <{subject}> dcterms:title "T" ; dcterms:creator {creator} }}')
        assert [str(record.who) for record in catalog.records()] == ["Ann", "Bob"]
