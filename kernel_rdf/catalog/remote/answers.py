"""Reading what a server answers to a query."""

import json
import re
from typing import Any

import pyoxigraph as ox

from kernel_rdf.catalog.remote.transport import Answer
from kernel_rdf.catalog.sparql.results import QueryResult, boolean_result, result_of
from kernel_rdf.catalog.sparql.terms import Row, Term
from kernel_rdf.identifiers.iri import escape_component, to_iri
from kernel_rdf.model.statement import NO_BASE

ROWS = "application/sparql-results+json"
TRIPLES = "application/n-triples, text/turtle;q=0.9"
# What reading an answer raises when it is not what was asked for.
UNREADABLE = (ValueError, SyntaxError, LookupError, TypeError, AttributeError, RecursionError)


def result_in(answer: Answer, max_rows: int | None) -> QueryResult:
    """The rows, triples or boolean of an answer. Virtuoso marks one that ran out of time with a header."""
    is_whole = "X-SQL-State" not in answer.headers
    media_type = answer.headers.get("Content-Type", "").partition(";")[0].strip().lower()
    if media_type in ("application/n-triples", "text/turtle", "text/plain", "text/ntriples"):
        quads = ox.parse(answer.body, ox.RdfFormat.TURTLE, base_iri=NO_BASE, lenient=True)
        return result_of(None, ((it.subject, it.predicate, it.object) for it in quads), max_rows, is_whole)
    document = json.loads(answer.body, strict=False)
    if "boolean" in document:
        return boolean_result(document["boolean"] is True)
    variables = [ox.Variable(name).value for name in document["head"]["vars"]]
    rows = (_row(variables, bound) for bound in document["results"]["bindings"])
    return result_of(variables, rows, max_rows, is_whole)


def _row(variables: list[str], bound: dict[str, Any]) -> Row:
    return tuple(_term(bound[name]) if name in bound else None for name in variables)


def _term(given: dict[str, Any]) -> Term:
    kind, value = given["type"], given["value"]
    if kind == "uri":
        return _named(value)
    if kind == "bnode":
        # Virtuoso's labels are URLs.
        return ox.BlankNode(value if re.fullmatch("[A-Za-z0-9]+", value) else "b" + value.encode().hex())
    if kind == "triple":
        parts: list[Any] = [_term(value[name]) for name in ("subject", "predicate", "object")]
        return ox.Triple(*parts)
    if language := given.get("xml:lang"):
        return ox.Literal(value, language=language)
    return ox.Literal(value, datatype=_named(given["datatype"]) if "datatype" in given else None)


def _named(iri: str) -> ox.NamedNode:
    """Some servers hold IRIs that are relative or malformed, and one of those must not spoil a whole result."""
    try:
        return ox.NamedNode(iri)
    except ValueError:
        return ox.NamedNode(to_iri(iri) or NO_BASE + escape_component(iri))
