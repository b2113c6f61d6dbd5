"""Answers for a gateway, which give the real Oxigraph behind it the habits of other servers."""

import re
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode

from tests.catalog.gateway import forward

FORM = "application/x-www-form-urlencoded"


def is_form(request):
    return request.headers["Content-Type"].startswith(FORM)


def text_in(request):
    """The query, update or Turtle that a request carries."""
    return parse_qsl(request.body.decode())[0][1] if is_form(request) else request.body.decode()


def with_text(request, text):
    if not is_form(request):
        return SimpleNamespace(**vars(request) | {"body": text.encode()})
    (name, _), *others = parse_qsl(request.body.decode())
    return SimpleNamespace(**vars(request) | {"body": urlencode([(name, text), *others]).encode()})


def reading_latin_1(oxigraph, heeds_charset=True):
    """Tomcat 9, which takes a request without a charset for Latin-1. Turtle is read from the bytes."""

    def answer(request):
        media_type = request.headers["Content-Type"].lower()
        if media_type == "text/turtle" or (heeds_charset and "charset=utf-8" in media_type):
            return forward(request, oxigraph)
        return forward(with_text(request, text_in(request).encode().decode("latin-1")), oxigraph)

    return answer


def with_form_limit(oxigraph, limit, status):
    """Jetty, which answers 400 or 500 to a larger form, and takes any other body."""
    return lambda it: (status, {}, b"Form too large") if is_form(it) and len(it.body) > limit else forward(it, oxigraph)


def with_body_limit(oxigraph, limit):
    """nginx."""
    return lambda it: (413, {}, b"Too large") if len(it.body) > limit else forward(it, oxigraph)


def like_jena(oxigraph, rejected="http://-"):
    """Jena removes dot segments from the IRIs of a request, and refuses it whole for one IRI that it dislikes."""

    def answer(request):
        text = text_in(request)
        if bad := re.search(f"<{rejected}[^>]*>", text):
            return 400, {}, f"Bad IRI: {bad[0]} Code: 33/DNS_LABEL_DASH_START_OR_END".encode()
        resolved = re.sub(r'<[^<>"\s]+>', lambda iri: re.sub(r"/[^/]+/\.\.(?=/)|/\.(?=/)", "", iri[0]), text)
        return forward(with_text(request, resolved), oxigraph)

    return answer


def like_rdf4j(oxigraph, repository):
    """Its three addresses, behind Tomcat 9."""
    paths = {"": "/query", "/statements": "/update", "/rdf-graphs/service": "/store"}

    def answer(request):
        path, mark, parameters = request.path.removeprefix(repository).partition("?")
        if path not in paths:
            return 404, {}, b""
        return reading_latin_1(oxigraph)(SimpleNamespace(**vars(request) | {"path": paths[path] + mark + parameters}))

    return answer


def like_blazegraph(oxigraph, path):
    """One address for queries and updates."""

    def answer(request):
        if request.path != path:
            return 404, {}, b""
        return forward(request, oxigraph, "/query" if request.body.startswith(b"query=") else "/update")

    return answer
