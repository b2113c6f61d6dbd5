"""Running a user's query on a server, and noticing when the server cuts the result short."""

from dataclasses import replace
from itertools import pairwise

import httpx

from kernel_rdf.catalog.backend import Dataset
from kernel_rdf.catalog.remote import answers
from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.transport import Refusal
from kernel_rdf.catalog.sparql import guard
from kernel_rdf.catalog.sparql.results import QueryResult
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.catalog.sparql.tokens import Token, form_of, tokens_of, with_depths, with_prefixes


def run(endpoint: Endpoint, text: str, dataset: Dataset | None, max_rows: int | None) -> QueryResult:
    """The server judges the syntax, so that its own extensions work. Its complaint gets a place from our parser."""
    tokens = tokens_of(text)
    accept = answers.TRIPLES if form_of(tokens) in ("CONSTRUCT", "DESCRIBE") else answers.ROWS
    try:
        result, headers = endpoint.query(with_prefixes(text), accept, _parameters(endpoint, tokens, dataset), max_rows)
    except Refusal as refusal:
        if refusal.status == 400:
            guard.check_syntax(text, as_update=False)
        raise
    return replace(result, is_whole=False) if _is_capped(endpoint, result, headers, tokens) else result


def _parameters(endpoint: Endpoint, tokens: list[Token], dataset: Dataset | None) -> list[tuple[str, str]]:
    if dataset is None:
        return []
    named = dataset.named
    if named is None:
        # A request that names its default graph has no named graphs but those that it lists.
        used = [after for token, after in pairwise(tokens) if token.keyword == "GRAPH"]
        named = [token.text[1:-1] for token in used]
        if any(token.kind != "iri" for token in used):
            # Virtuoso takes a hundred times as long over DISTINCT.
            named = [
                text_of(graph) for (graph,) in endpoint.rows("SELECT ?g WHERE { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g")
            ]
    return [("default-graph-uri", it) for it in dataset.default] + [("named-graph-uri", it) for it in {*named}]


def _is_capped(endpoint: Endpoint, result: QueryResult, headers: httpx.Headers, tokens: list[Token]) -> bool:
    if result.kind == "rows":
        # The header also comes when the query's own LIMIT is the server's.
        return "X-SPARQL-MaxRows" in headers and _own_limit(tokens) != str(len(result))
    if result.kind == "triples" and len(result) > 1 and "virtuoso" in headers.get("Server", "").lower():
        # Virtuoso stops a graph just past its limit on rows without a sign, so see whether that many rows can come.
        digits = " ".join(f"VALUES ?d{place} {{ 0 1 2 3 4 5 6 7 8 9 }}" for place in range(len(str(len(result)))))
        return len(endpoint.rows(f"SELECT ?d0 WHERE {{ {digits} }} LIMIT {len(result)}")) < len(result)
    return False


def _own_limit(tokens: list[Token]) -> str | None:
    outer = (token for depth, token in with_depths(tokens) if depth == 0)
    return next((after.text for token, after in pairwise(outer) if token.keyword == "LIMIT"), None)
