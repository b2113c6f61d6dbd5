"""`/vocab/`: the files of `kernel-rdf vocab build` for this catalogue, negotiated, and each term by its name."""

import re
from functools import lru_cache

import pyoxigraph as ox
from markupsafe import Markup
from starlette.responses import Response

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label_map import LabelMap
from kernel_rdf.publish import documents
from kernel_rdf.publish.namespaces import VOCABULARY_PREFIXES
from kernel_rdf.web import responses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.negotiation import HTML, RDF_TYPES, XHTML, best
from kernel_rdf.web.own_labels import edition_of, records_with_every_label
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.views.pages import FRAME_STYLE, policy_for, styles_in
from kernel_rdf.web.views.terms import Definition, Vocabulary, vocabulary_of

_BY_NAME = {document.name: document for document in documents.DOCUMENTS}
_BY_TYPE = {
    HTML: documents.PAGE,
    **{name: it for name, form in RDF_TYPES.items() for it in documents.GRAPHS if it.media_type == form.media_type},
    XHTML: documents.PAGE,
}
_PARTS_OF_THE_PAGE = re.compile(r"(?s)<head>(.*)</head>\s*<body>(.*)</body>")


async def handle(visit: Visit) -> Response:
    """One file or term by its name, or the vocabulary in the form that the client likes."""
    return await in_background(_answer, visit)


async def handle_without_slash(visit: Visit) -> Response:
    """The page's links are relative, so it needs its slash."""
    return responses.redirect(f"{visit.here.prefix}/vocab/", 308)


@lru_cache(maxsize=4)
def _vocabulary(entries: tuple[Entry, ...], label_map: LabelMap | None) -> Vocabulary:
    return vocabulary_of(edition_of(entries, label_map))


def _answer(visit: Visit) -> Response:
    service, name = visit.service, visit.request.path_params["name"]
    files, terms = _vocabulary(service.overview.ask(records_with_every_label), service.settings.map)
    headers: dict[str, str] = {}
    if not name:
        name = _BY_TYPE[best(responses.accept_of(visit.request), list(_BY_TYPE))].name
        headers = responses.VARIES | {"Content-Location": f"{visit.here.prefix}/vocab/{name}"}
    if name == documents.PAGE.name:
        page = _framed(visit, files[name].decode())
        headers["Content-Security-Policy"] = policy_for(*styles_in(page))
        return responses.tagged(visit.request, page, HTML, headers)
    if name in _BY_NAME:
        return responses.tagged(visit.request, files[name], _BY_NAME[name].media_type, headers)
    if name not in terms:
        raise RequestError(404, "not-found", f"the vocabulary has no file or term {excerpt(name)}")
    return _term(visit, terms[name])


def _framed(visit: Visit, page: str) -> str:
    """The published page, between this site's header and footer. Its text is escaped, so every tag is ours."""
    head, body = _PARTS_OF_THE_PAGE.findall(page)[0]
    body = body.replace("<main>", "<div>").replace("</main>", "</div>")
    return responses.rendered("vocabulary.html", visit, head=Markup(head), body=Markup(body), frame=Markup(FRAME_STYLE))


def _term(visit: Visit, term: Definition) -> Response:
    media_type = best(responses.accept_of(visit.request), [HTML, *RDF_TYPES, XHTML])
    if media_type not in RDF_TYPES:
        return responses.tagged(visit.request, responses.rendered("term.html", visit, term=term), HTML)
    syntax = ox.RdfFormat.from_media_type(RDF_TYPES[media_type].media_type)
    body = ox.serialize(term.triples, format=syntax, prefixes=VOCABULARY_PREFIXES) or b""
    return responses.tagged(visit.request, body, media_type)
