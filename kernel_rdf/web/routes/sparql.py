"""`/sparql`: the query operation of the SPARQL 1.1 Protocol, and a form for it."""

from functools import partial
from urllib.parse import urlencode

from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import Response

from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES
from kernel_rdf.errors import CatalogError, KernelError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.identifiers.percent import FORM_MEDIA_TYPE
from kernel_rdf.web import responses
from kernel_rdf.web.bodies import fields_of, media_type_of, text_of
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.negotiation import HTML, RDF_TYPES, acceptable, asks_for_page
from kernel_rdf.web.routes.crawling import linked_data
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.views.dataset import service_description
from kernel_rdf.web.views.example_queries import EXAMPLES
from kernel_rdf.web.workers.querying import Answer, Query, run_query
from kernel_rdf.web.workers.tables import Table

_DIRECT = "application/sparql-query"
_DATASET = ("default-graph-uri", "named-graph-uri")
_DOWNLOADS = {
    "rows": {"csv": "CSV", "tsv": "TSV", "json": "JSON", "xml": "XML"},
    "boolean": {"json": "JSON", "xml": "XML"},
    "triples": {"turtle": "Turtle", "json-ld": "JSON-LD", "rdf-xml": "RDF/XML", "ntriples": "N-Triples"},
}


async def handle(visit: Visit) -> Response:
    """Run the query in a worker. A browser gets its result or its fault below the form."""
    request, service = visit.request, visit.service
    accept = responses.accept_of(request)
    from_browser = asks_for_page(accept)
    fields = await _fields_in(request)
    texts = fields.getlist("query")
    if not texts and request.method != "POST" and (wanted := acceptable(accept, [HTML, *RDF_TYPES])):
        if wanted[0] == HTML:
            return _page(visit, 200, fields)
        return linked_data(visit, service_description(visit.here, service.catalog.graph))
    if len(texts) != 1:
        raise RequestError(400, "bad-request", f"a request has one query, and this one has {len(texts)}")
    default, named = ([*filter(None, fields.getlist(name))] for name in _DATASET)
    query = Query(texts[0], default, named, accept, fields.get("format", "").lower(), from_browser)
    job = partial(run_query, service.recipe, query, service.settings.result_rows, service.settings.result_bytes)
    try:
        result = await service.queries.run(job, request)
    except KernelError as error:
        if not from_browser or isinstance(error, CatalogError):
            raise
        return _page(visit, error.status if isinstance(error, RequestError) else 400, fields, problem=error.problem)
    if isinstance(result, Answer):
        return responses.answer(result.body, result.media_type, headers=responses.VARIES)
    return await in_background(partial(_page, status=200, fields=fields, table=result), visit)


async def _fields_in(request: Request) -> QueryParams:
    """The parameters, wherever the protocol lets a client put them."""
    fields = fields_of(request.scope["query_string"]).multi_items()
    media_type = media_type_of(request) if request.method == "POST" else None
    if media_type == FORM_MEDIA_TYPE:
        fields += fields_of(await text_of(request)).multi_items()
    elif media_type == _DIRECT:
        fields.append(("query", await text_of(request)))
    if media_type == "application/sparql-update" or any(name == "update" for name, _ in fields):
        raise RequestError(400, "update-refused", "this is an update, and only queries are run here")
    if media_type not in (None, FORM_MEDIA_TYPE, _DIRECT):
        raise RequestError(415, "unsupported-media-type", f"send the query as {_DIRECT} or {FORM_MEDIA_TYPE}")
    return QueryParams([*fields])


def _page(
    visit: Visit, status: int, fields: QueryParams, table: Table | None = None, problem: Problem | None = None
) -> Response:
    dataset = [(name, graph) for name in _DATASET for graph in fields.getlist(name)]
    text = fields.get("query", EXAMPLES[0].query)
    return responses.page(
        "sparql.html",
        visit,
        status,
        text=text,
        dataset=dataset,
        table=table,
        problem=problem,
        downloads=_DOWNLOADS[table.kind] if table else {},
        same_query=urlencode([("query", text), *dataset]) if table else "",
        examples=EXAMPLES,
        service=None if "query" in fields else service_description(visit.here, visit.service.catalog.graph),
        prefixes=KNOWN_PREFIXES,
        settings=visit.service.settings,
    )
