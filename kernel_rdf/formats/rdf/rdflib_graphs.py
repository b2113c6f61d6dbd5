"""Statements into and out of rdflib graphs."""

from collections.abc import Iterator

from rdflib import BNode, Graph, Literal, URIRef
from rdflib.term import Node

from kernel_rdf.errors import UsageError
from kernel_rdf.model.namespaces import KR, LABEL, PREFIXES, XSD
from kernel_rdf.model.statement import BLANK, IRI, OWN_TERM, PLAIN, Statement, Triple
from kernel_rdf.model.value import checked_text


def with_prefixes(graph: Graph | None, label_namespace: str | None) -> Graph:
    """A graph, or a new one, in which our namespaces have their prefixes. None that it already uses is taken."""
    graph = Graph() if graph is None else graph
    for prefix, namespace in (PREFIXES | {"label": label_namespace or LABEL}).items():
        graph.bind(prefix, namespace, override=False)
    return graph


def add(graph: Graph, subject: str, statements: list[Statement]) -> None:
    """Add one record's statements."""
    node = URIRef(subject)
    for predicate, text, kind in statements:
        graph.add((node, URIRef(predicate), _node(text, kind)))


def _node(text: str, kind: str) -> Node:
    if kind in (IRI, OWN_TERM):
        return URIRef(KR * (kind == OWN_TERM) + text)
    if kind == PLAIN or kind.startswith("@"):
        return Literal(text, lang=kind[1:] or None)
    return Literal(text, datatype=URIRef(kind), normalize=False)


def triples_of(graph: Graph) -> Iterator[Triple]:
    """A graph's triples, sorted, since its own order changes from run to run. Of a dataset, every graph counts."""
    if not isinstance(graph, Graph):
        raise UsageError(f"expected an rdflib Graph, but got {type(graph).__name__}")
    found = {quad[:3] for quad in graph.quads()} if hasattr(graph, "quads") else graph
    return iter(sorted((_text(s), (_text(p), _text(o), _kind(o))) for s, p, o in found))


def _text(node: Node) -> str:
    return checked_text(f"_:{node}" if isinstance(node, BNode) else str(node))


def _kind(node: Node) -> str:
    if not isinstance(node, Literal):
        return IRI if isinstance(node, URIRef) else BLANK
    if node.language:
        return "@" + node.language
    return PLAIN if node.datatype is None or str(node.datatype) == XSD + "string" else str(node.datatype)
