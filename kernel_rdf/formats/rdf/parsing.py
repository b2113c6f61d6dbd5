"""Reading any RDF syntax with pyoxigraph, which keeps lexical forms and fetches nothing."""

import re
from collections.abc import Iterable, Iterator
from sys import intern
from typing import Any

import pyoxigraph as ox
from pyoxigraph import Literal, NamedNode

from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import printable
from kernel_rdf.files.opening import BlockFile
from kernel_rdf.formats.base import Format
from kernel_rdf.model.namespaces import XSD
from kernel_rdf.model.statement import BLANK, IRI, NO_BASE, PLAIN, Statement, Triple

_POSITION = re.compile(r"\AParser error (?:at|between) line.*?: ")
_STRING = NamedNode(XSD + "string")


def triples_of(quads: Iterable[ox.Quad | ox.Triple]) -> Iterator[Triple]:
    """pyoxigraph's terms as plain statements. Graph names are dropped: every graph counts."""
    for quad in quads:
        subject = quad.subject
        statement = statement_of(quad.predicate, quad.object)
        yield subject.value if type(subject) is NamedNode else str(subject), statement


def statement_of(predicate: NamedNode, node: object) -> Statement:
    """The same for a predicate and an object. The few texts that millions of statements repeat are shared."""
    if type(node) is Literal:
        kind, datatype = PLAIN, node.datatype
        if datatype != _STRING and (language := node.language) != "":
            kind = intern("@" + language if language else datatype.value)
        return intern(predicate.value), node.value, kind
    if type(node) is NamedNode:
        return intern(predicate.value), node.value, IRI
    return intern(predicate.value), str(node) if type(node) is ox.BlankNode else "_:triple", BLANK


def parse_with(pieces: Iterable[bytes], syntax: ox.RdfFormat) -> Iterator[Triple]:
    """Run the parser. It lets faulty IRIs and language tags pass, so that each costs no more than its value."""
    stream: Any = BlockFile(pieces)
    return triples_of(ox.parse(stream, syntax, base_iri=NO_BASE, lenient=True))


def syntax_error(error: SyntaxError, form: Format, source: str | None, line: int | None = None) -> InputError:
    """A parser's complaint in our own form."""
    cause = printable(_POSITION.sub("", error.msg).replace(NO_BASE, ""), 200)
    column = f" (column {error.offset})" if error.offset else ""
    return InputError(f"this is not valid {form.title}: {cause}{column}", "rdf-syntax", source, error.lineno or line)
