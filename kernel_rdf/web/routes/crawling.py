"""What crawlers and aggregators ask for. These formats need whole URLs, which come from Host unless a base is set."""

import json
import math
from typing import cast
from xml.sax.saxutils import escape

import pyoxigraph as ox
from starlette.responses import Response

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.browsing import local_labels, subjects_from
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.errors.problems import Problem, excerpt
from kernel_rdf.web import responses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.negotiation import PLAIN_TEXT, RDF_TYPES, best
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.views.dataset import void_dataset

# The sitemap protocol's limits.
ADDRESSES_IN_A_SITEMAP = 50_000
_LONGEST_ADDRESS = 2047
_BY_HOST = {"Vary": "Host"}
_HIDING = {"_status": "reserved|unavailable", "_export": "no"}
_EXAMPLES = 3


async def handle_robots(visit: Visit) -> Response:
    """`/robots.txt`. Searches and queries are endless, and the sitemap lists every record without them."""
    here = visit.here
    lines = ["User-agent: *", *(f"Disallow: {here.prefix}/{it}" for it in ("search", "?", "sparql?", "convert"))]
    lines += ["", f"Sitemap: {here.origin}{here.prefix}/sitemap.xml", ""]
    return responses.tagged(visit.request, "\n".join(lines), PLAIN_TEXT, _BY_HOST)


async def handle_sitemap(visit: Visit) -> Response:
    """`/sitemap.xml`: the pages of the public records or, if they are too many, an index of its own pages."""
    return await in_background(_sitemap, visit)


async def handle_void(visit: Visit) -> Response:
    """`/.well-known/void`."""
    return await in_background(_void, visit)


def linked_data(visit: Visit, document: dict[str, object]) -> Response:
    """A JSON-LD document whose own addresses may be paths, in the RDF syntax that the client likes."""
    media_type = best(responses.accept_of(visit.request), list(RDF_TYPES))
    quads = ox.parse(json.dumps(document), ox.RdfFormat.JSON_LD, base_iri=visit.here.origin + "/", lenient=True)
    prefixes = {name: iri for name, iri in cast(dict[str, str], document["@context"]).items() if name[0] != "@"}
    labels: dict[ox.BlankNode, ox.BlankNode] = {}

    def steady(node: object) -> object:
        # The parser's labels are random, and the ETag must not be.
        return labels.setdefault(node, ox.BlankNode(f"n{len(labels)}")) if isinstance(node, ox.BlankNode) else node

    triples = {ox.Triple(*map(steady, quad.triple)) for quad in quads}  # type: ignore[arg-type]
    syntax = ox.RdfFormat.from_media_type(RDF_TYPES[media_type].media_type)
    body = ox.serialize(sorted(triples, key=str), format=syntax, prefixes=prefixes) or b""
    return responses.tagged(visit.request, body, media_type, {"Vary": "Accept, Host"})


def _void(visit: Visit) -> Response:
    overview = visit.service.overview
    summary, hidden = visit.service.catalog.summary(), overview.ask(_hidden_subjects)
    examples = [it for it in subjects_from(visit.service.catalog, 0, _EXAMPLES) if it not in hidden]
    return linked_data(visit, void_dataset(overview.description(), summary.records, examples, visit.here))


def _sitemap(visit: Visit) -> Response:
    here, service = visit.here, visit.service
    numbers = [str(number + 1) for number in range(service.overview.ask(_count_sitemaps))]
    asked = visit.request.query_params.get("page")
    if asked is None and len(numbers) > 1:
        outer, inner, paths = "sitemapindex", "sitemap", [f"{here.prefix}/sitemap.xml?page={it}" for it in numbers]
    elif (asked or "1") in numbers:
        hidden = service.overview.ask(_hidden_subjects)
        subjects = subjects_from(
            service.catalog, (int(asked or 1) - 1) * ADDRESSES_IN_A_SITEMAP, ADDRESSES_IN_A_SITEMAP
        )
        outer, inner, paths = "urlset", "url", [here.of_record(it) for it in subjects if it not in hidden]
    else:
        raise RequestError(404, "not-found", f"the sitemap has no page {excerpt(asked or '')}")
    # A sitemap may not be empty.
    urls = [url for path in paths if len(url := here.origin + path) <= _LONGEST_ADDRESS]
    lines = [f"<{inner}><loc>{escape(url)}</loc></{inner}>\n" for url in urls or [f"{here.origin}{here.prefix}/"]]
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<{outer} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n'
    return responses.tagged(visit.request, f"{head}{''.join(lines)}</{outer}>\n", "application/xml", _BY_HOST)


def _count_sitemaps(catalog: Catalog) -> int:
    count = max(1, math.ceil(catalog.summary().records / ADDRESSES_IN_A_SITEMAP))
    # Records may share a subject, and a server may list subjects that are no records.
    while count > 1 and not subjects_from(catalog, (count - 1) * ADDRESSES_IN_A_SITEMAP, 1):
        count -= 1
    while subjects_from(catalog, count * ADDRESSES_IN_A_SITEMAP, 1):
        count += 1
    return count


def _hidden_subjects(catalog: Catalog) -> set[str]:
    """The subjects with a record that is not public."""
    hidden: set[str] = set()
    for predicate, label in local_labels(catalog).items() if catalog.summary().not_public else ():
        if label in _HIDING:
            test = f'REGEX(STR(?o), "(^|;) *({_HIDING[label]}) *([|;]|$)", "i")'
            hidden.update(_subjects_in(catalog, f"?s <{predicate}> ?o FILTER({test})"))
    return hidden


def _subjects_in(catalog: Catalog, pattern: str) -> list[str]:
    """All of them, whatever a server's limit on the rows of one answer."""
    subjects: list[str] = []
    while True:
        cuts: list[Problem] = []
        ordered = f"SELECT DISTINCT ?s WHERE {{ {pattern} }} ORDER BY ?s"
        query = f"SELECT ?s WHERE {{ {{ {ordered} }} }} LIMIT 1000000000 OFFSET {len(subjects)}"
        rows = catalog.query(query, on_error=cuts.append)._rows
        subjects += (text_of(row[0]) for row in rows)
        if not (cuts and rows):
            return subjects
