from urllib.parse import quote

import pytest
import rdflib
from rdflib.compare import isomorphic

import kernel_rdf
from kernel_rdf.web.addresses import Addresses
from tests.support import EXAMPLES
from tests.web.serving import AWKWARD_SUBJECTS, BROWSER, code_of

PATH = "/id/ark:/99999/fk4emma"
TURTLE = {"Accept": "text/turtle"}


def subjects_in(response):
    assert response.status_code == 200, response.text
    return [record.subject for record in kernel_rdf.parse(response.text, "turtle")]


@pytest.mark.parametrize(
    ("spelling", "subject"),
    [
        ("ark:99999/fk4-emma", "info:ark/99999/fk4emma"),
        ("info:ark/99999/fk4emma", "info:ark/99999/fk4emma"),
        ("ark%3A%2F99999%2Ffk4emma", "info:ark/99999/fk4emma"),
        ("ark:/99999/fk4emma?utm_source=x", "info:ark/99999/fk4emma"),
        ("https://library.example/books/emma", "info:ark/99999/fk4emma"),
        ("10.5072/fk2frank", "info:doi/10.5072/FK2FRANK"),
        ("https://doi.org/10.5072/fk2frank", "info:doi/10.5072/FK2FRANK"),
        ("https:/doi.org/10.5072/fk2frank", "info:doi/10.5072/FK2FRANK"),
        ("ISSN%200259-000x", "urn:ISSN:0259-000X"),
        ("urn:isbn:0306406152", "info:doi/10.5072/FK2BOOK"),
        ("https://site.example/page?id=7", "https://site.example/page?id=7"),
        ("doi:10.5072/a%3Fb%23c%25d+e", AWKWARD_SUBJECTS[0]),
        (AWKWARD_SUBJECTS[0], AWKWARD_SUBJECTS[0]),
        (AWKWARD_SUBJECTS[2], AWKWARD_SUBJECTS[2]),
        (AWKWARD_SUBJECTS[6], AWKWARD_SUBJECTS[6]),
    ],
)
def test_any_spelling_finds_the_record(client, spelling, subject):
    assert subjects_in(client.verbatim(f"/id/{spelling}", **TURTLE)) == [subject]


@pytest.mark.parametrize("subject", AWKWARD_SUBJECTS)
def test_an_awkward_subject_is_reached_by_our_link_and_by_escaping_it_whole(client, subject):
    escaped = quote(subject, safe="")
    for target in (Addresses("", "").of_record(subject), f"/id/{escaped}", f"/uri-res/N2C?{escaped}"):
        assert subjects_in(client.get(target, headers=TURTLE)) == [subject]


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "ark:/99999/none",
        "words",
        "%00",
        "%FF",
        "%",
        "a%0D%0AX:1",
        "../../x",
        "%22%3E%7D",
        "https://site.example/page?id=8",
    ],
)
def test_what_names_nothing_is_not_found(client, rest):
    assert code_of(client.verbatim(f"/id/{rest}")) == (404, "not-found")


def test_a_wrong_check_digit_is_explained(client):
    assert "wrong check digit" in client.get("/id/urn:ISSN:0259-0001", headers=BROWSER).text


@pytest.mark.parametrize(
    ("accept", "media_type"),
    [
        ("*/*", "text/html"),
        ("", "text/html"),
        (BROWSER["Accept"], "text/html"),
        ("TEXT/Turtle; charset=utf-8", "text/turtle"),
        ("text/html;q=0.1, application/rdf+xml;q=0.9, text/turtle;q=0.85", "application/rdf+xml"),
        ("*/*, text/anvl", "text/anvl"),
        ("text/*, text/html;q=0", "text/turtle"),
        ("application/*", "application/ld+json"),
        ('application/ld+json;profile="a,text/html;q=0";q=0.5, text/turtle;q=.4', "application/ld+json"),
        ("application/json", "application/json"),
        ("text/plain", "text/plain"),
        ("text/turtle;q=high", "text/turtle"),
    ],
)
def test_negotiation(client, accept, media_type):
    response = client.get(PATH, headers={"Accept": accept})
    assert (response.headers["Content-Type"].partition(";")[0], response.headers["Vary"]) == (media_type, "Accept")


@pytest.mark.parametrize("accept", ["image/png", "*/*;q=0", "text/turtle;q=0.000", ";;;,x"])
def test_nothing_acceptable(client, accept):
    response = client.get(PATH, headers={"Accept": accept})
    assert (code_of(response), response.headers["Vary"]) == ((406, "not-acceptable"), "Accept")
    assert "text/turtle" in response.text


@pytest.mark.parametrize("name", ["turtle", "ttl", "json-ld", "rdf-xml", "ntriples", "application/ld+json"])
def test_a_named_format_beats_the_header_and_holds_the_record(client, name):
    response = client.get(f"{PATH}?format={name}", headers=BROWSER)
    graph = rdflib.Graph().parse(data=response.text, format=response.headers["Content-Type"].partition(";")[0])
    assert isomorphic(graph, kernel_rdf.to_graph(next(kernel_rdf.read(EXAMPLES / "books.anvl"))))


def test_anvl_is_the_record_as_it_was_loaded(client):
    assert client.get(f"{PATH}?format=anvl").text == str(next(kernel_rdf.read(EXAMPLES / "books.anvl")))


def test_an_unknown_format_is_refused(client):
    assert code_of(client.get(f"{PATH}?format=pdf")) == (400, "bad-argument")


def test_a_syntax_that_cannot_hold_the_record_gives_way(client):
    path = "/id/ark:/99999/fk4control"
    assert client.get(path, headers={"Accept": "application/rdf+xml"}).status_code == 406
    response = client.get(path, headers={"Accept": "application/rdf+xml, text/turtle;q=0.1"})
    assert subjects_in(response) == ["info:ark/99999/fk4control"]


def test_each_form_has_its_own_tag_and_a_known_one_gives_304(client):
    tag = client.get(PATH, headers=TURTLE).headers["ETag"]
    for known in (tag, f'"x", W/{tag}', "*"):
        response = client.get(PATH, headers=TURTLE | {"If-None-Match": known})
        assert (response.status_code, response.content) == (304, b"")
        assert (response.headers["ETag"], response.headers["Vary"]) == (tag, "Accept")
    assert client.get(PATH, headers=BROWSER | {"If-None-Match": tag}).status_code == 200


@pytest.mark.parametrize("path", [PATH, "/", "/sparql?query=ASK{}", "/convert", "/vocab/", "/ark:/99999/fk4emma", "/x"])
def test_head_is_get_without_the_body(client, path):
    head, get = client.head(path), client.get(path)
    del head.headers["Date"], get.headers["Date"]
    assert (head.status_code, head.headers, head.content) == (get.status_code, get.headers, b"")


@pytest.mark.parametrize("method", ["PUT", "DELETE", "POST", "PATCH"])
def test_nothing_can_be_written(client, method):
    response = client.request(method, PATH)
    assert (code_of(response), response.headers["Allow"]) == ((405, "method-not-allowed"), "GET, HEAD, OPTIONS")


def test_records_that_share_a_subject_all_come(client):
    assert subjects_in(client.get("/id/ark:/99999/fk4shared", headers=TURTLE)) == ["info:ark/99999/fk4shared"] * 2
    page = client.get("/id/ark:/99999/fk4shared").text
    assert all(text in page for text in ("2 records share", ">First account</h2>", ">Second account</h2>"))


def test_another_graph_of_the_store_is_not_served(client):
    assert client.get("/id/ark:/99999/fk4embargoed").status_code == 404


@pytest.mark.parametrize(
    ("accept", "name"),
    [
        ("text/html", "index.html"),
        ("text/turtle", "kernel.ttl"),
        ("application/ld+json", "kernel.jsonld"),
        ("application/rdf+xml", "kernel.rdf"),
    ],
)
def test_the_vocabulary_is_negotiated(client, accept, name):
    response = client.get("/vocab/", headers={"Accept": f"{accept}, */*;q=0.1"})
    assert response.headers["Content-Type"].startswith(accept)
    assert (response.headers["Content-Location"], response.headers["Vary"]) == (f"/vocab/{name}", "Accept")
    assert response.content == client.get(f"/vocab/{name}").content


def test_the_vocabulary_has_only_its_own_files(client):
    assert "@context" in client.get("/vocab/context.jsonld").json()
    assert client.get("/vocab").headers["Location"] == "/vocab/"
    assert client.verbatim("/vocab/../__init__.py").status_code == 404
    assert client.get("/vocab/", headers={"Accept": "image/png"}).status_code == 406
