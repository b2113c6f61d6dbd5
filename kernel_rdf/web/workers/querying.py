"""The job behind /sparql. Even parsing is done here, since a hostile query can make that slow or crash it."""

from collections.abc import Sequence
from typing import NamedTuple

from kernel_rdf.catalog import QueryResult
from kernel_rdf.catalog.remote.transport import Refusal
from kernel_rdf.catalog.sparql.guard import check_read_only
from kernel_rdf.errors import OutputError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.formats import RDF_XML
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.negotiation import HTML, RDF_TYPES, acceptable, not_acceptable
from kernel_rdf.web.workers.buffer import check_size
from kernel_rdf.web.workers.catalog_handle import Recipe, reopened
from kernel_rdf.web.workers.query_limits import confined, refuse_procedures
from kernel_rdf.web.workers.tables import Table, table_of

_ADVICE = "ask for less, or page with LIMIT and OFFSET"
_ROW_TYPES = {
    "application/sparql-results+json": "json",
    "application/sparql-results+xml": "xml",
    "text/csv": "csv",
    "text/tab-separated-values": "tsv",
    "application/json": "json",
    "application/xml": "xml",
}
_TRIPLE_TYPES = {media_type: form.name for media_type, form in RDF_TYPES.items()}
_OTHER_NAMES = {"json": "json-ld"} | {name: form.name for form in RDF_TYPES.values() for name in form.other_names}


class Query(NamedTuple):
    """A request of the SPARQL protocol. `format` is the short name that a link may give in place of a header."""

    text: str
    default_graphs: Sequence[str]
    named_graphs: Sequence[str]
    accept: str
    format: str
    from_browser: bool


class Answer(NamedTuple):
    """A result as it is sent."""

    body: bytes
    media_type: str


def run_query(recipe: Recipe, query: Query, most_rows: int, most_bytes: int) -> Answer | Table:
    """The whole result, or a table of it for a browser."""
    check_read_only(query.text)
    if recipe.is_remote:
        refuse_procedures(query.text)
    catalog = reopened(recipe)
    text, default, named = confined(query.text, catalog.graph, query.default_graphs, query.named_graphs)
    cuts: list[Problem] = []
    try:
        result = catalog.query(
            text, default_graphs=default, named_graphs=named, max_rows=most_rows, on_error=cuts.append
        )
    except Refusal as refusal:
        # The protocol gives these two statuses to a query that a server cannot read or cannot run.
        raise RequestError(400, "query-failed", refusal.message) if refusal.status in (400, 500) else refusal from None
    if cuts:
        whose = "the limit" if len(result) >= most_rows else "the store's limit"
        raise RequestError(422, "result-too-large", f"the result is over {whose} of {len(result):,} rows; {_ADVICE}")
    answer = _negotiated(result, query)
    check_size(len(answer.body) if isinstance(answer, Answer) else answer.characters, most_bytes, _ADVICE)
    return answer


def _negotiated(result: QueryResult, query: Query) -> Answer | Table:
    is_graph = result.kind == "triples"
    types = _TRIPLE_TYPES if is_graph else _ROW_TYPES
    # SPARQLWrapper sends a format with every query, fitting or not, and a fitting Accept header beside it.
    wanted = _OTHER_NAMES.get(query.format, query.format) if is_graph else query.format
    named = [media_type for media_type, name in types.items() if wanted in (name, media_type)]
    if query.from_browser and not named:
        return table_of(result)
    refusal = not_acceptable([*types, HTML])
    choices = named[:1] or acceptable(query.accept, [*types, HTML])
    if not choices and "application/sparql-results+" in query.accept and is_graph:
        # rdflib asks for one result format whatever the query, and then reads a graph by its Content-Type.
        choices = [RDF_XML.media_type]
    for media_type in choices:
        if media_type == HTML:
            return table_of(result)
        try:
            # A program gets the standard's CSV. What a browser downloads is bound for a spreadsheet.
            return Answer(result.serialize(types[media_type], raw=not query.from_browser).encode(), media_type)
        except OutputError as error:
            refusal = RequestError(406, error.code, f"{error.message}; ask for another format")
    raise refusal
