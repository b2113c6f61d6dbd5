"""Reading any RDF syntax with pyoxigraph, which keeps lexical forms and fetches nothing."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph as ox

from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import printable
from kernel_rdf.files.opening import BlockFile
from kernel_rdf.formats.base import Format
from kernel_rdf.model.namespaces import XSD
from kernel_rdf.model.statement import BLANK, IRI, NO_BASE, PLAIN, Triple

_POSITION = re.compile(r"\AParser error (?:at|between) line.*?: ")
_STRING = ox.NamedNode(XSD + "string")


def triples_of(quads: Iterable[ox.Quad | ox.Triple]) -> Iterator[Triple]:
    """pyoxigraph's terms as plain statements. Graph names are dropped: every graph counts."""
    shared: dict[str, str] = {}
    share = shared.setdefault
    literal, named = ox.Literal, ox.NamedNode
    for quad in quads:
        subject, predicate, node = quad.subject, quad.predicate.value, quad.object
        if type(node) is literal:
            text, kind, datatype = node.value, PLAIN, node.datatype
            if datatype != _STRING and (language := node.language) != "":
                kind = "@" + language if language else datatype.value
                kind = share(kind, kind)
        elif type(node) is named:
            text, kind = node.value, IRI
        else:
            text, kind = str(node) if type(node) is ox.BlankNode else "_:triple", BLANK
        yield subject.value if type(subject) is named else str(subject), (share(predicate, predicate), text, kind)


def parse_with(pieces: Iterable[bytes], syntax: ox.RdfFormat) -> Iterator[Triple]:
    """Run the parser. It lets faulty IRIs and language tags pass, so that each costs no more than its value."""
    stream: Any = BlockFile(pieces)
    return triples_of(ox.parse(stream, syntax, base_iri=NO_BASE, lenient=True))


def syntax_error(error: SyntaxError, form: Format, source: str | None, line: int | None = None) -> InputError:
    """A parser's complaint in our own form."""
    cause = printable(_POSITION.sub("", error.msg).replace(NO_BASE, ""), 200)
    column = f" (column {error.offset})" if error.offset else ""
    return InputError(f"this is not valid {form.title}: {cause}{column}", "rdf-syntax", source, error.lineno or line)
