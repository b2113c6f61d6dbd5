"""The terms of a query's result."""

from typing import TYPE_CHECKING, TypeAlias

import pyoxigraph as ox

from kernel_rdf.model.namespaces import XSD

if TYPE_CHECKING:
    import rdflib

Term: TypeAlias = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
Row: TypeAlias = tuple[Term | None, ...]


def datatype_of(literal: ox.Literal) -> str | None:
    """The datatype, unless it goes without saying."""
    datatype = literal.datatype.value
    return None if literal.language or datatype == XSD + "string" else datatype


def text_of(term: Term | None) -> str:
    """A term without its brackets, quotation marks, datatype or language."""
    return "" if term is None else term.value if isinstance(term, ox.NamedNode | ox.Literal) else str(term)


def to_rdflib(term: Term) -> "rdflib.term.Identifier":
    """The same term. rdflib has no triple terms, so one becomes its text."""
    import rdflib

    if isinstance(term, ox.Literal):
        return rdflib.Literal(term.value, term.language, datatype_of(term), normalize=False)
    if isinstance(term, ox.Triple):
        return rdflib.Literal(str(term))
    return rdflib.URIRef(term.value) if isinstance(term, ox.NamedNode) else rdflib.BNode(term.value)
