"""Writing Turtle and N-Triples."""

import re

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf.writer import GAP, RdfWriter, Shape
from kernel_rdf.model.namespaces import KR
from kernel_rdf.model.statement import INTEGER, IRI, OWN_TERM, PLAIN, TYPE

_SIMPLE_NAME = re.compile(r"[A-Za-z_](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?")
_MOST_OBJECTS_ON_A_LINE = 3


class TurtleWriter(RdfWriter):
    """A block for each record, with a line for each property."""

    def __init__(self, writing: Writing) -> None:
        super().__init__(writing)
        self.head = "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in self.prefixes.items())

    def escape(self, text: str) -> str:
        escaped = super().escape(text)
        if len(escaped) > limits.RECORD_BYTES // 4:
            # The parser takes no longer token, so such a record would not come back.
            longest = max(map(len, escaped.encode().split(GAP.encode())))
            if longest > limits.RECORD_BYTES - 16:
                raise RecordError(f"with its escapes, {limits.RECORD_TOO_LARGE}", "record-too-large")
        return escaped

    def lay_out(self, shape: Shape) -> str:
        lines = []
        for predicate, kinds in shape.items():
            comma = ", " if len(kinds) <= _MOST_OBJECTS_ON_A_LINE else ",\n        "
            verb = "a" if predicate == TYPE else self._name(predicate)
            lines.append(f"    {verb} {comma.join(map(self._object, kinds))}")
        return f"\n<{GAP}>\n" + " ;\n".join(lines) + " .\n"

    def _name(self, iri: str) -> str:
        prefix, _, name = self.split(iri)
        return f"{prefix}:{name}" if prefix and _SIMPLE_NAME.fullmatch(name) else f"<{iri}>"

    def _object(self, kind: str) -> str:
        if kind == PLAIN or kind.startswith("@"):
            return f'"{GAP}"{kind}'
        return {IRI: f"<{GAP}>", OWN_TERM: f"kr:{GAP}", INTEGER: GAP}.get(kind) or f'"{GAP}"^^{self._name(kind)}'


class NTriplesWriter(TurtleWriter):
    """A line for each triple."""

    repeats_subject = True

    def __init__(self, writing: Writing) -> None:
        super().__init__(writing)
        self.head = ""

    def lay_out(self, shape: Shape) -> str:
        return "".join(f"<{GAP}> <{name}> {self._object(kind)} .\n" for name, kinds in shape.items() for kind in kinds)

    def _name(self, iri: str) -> str:
        return f"<{iri}>"

    def _object(self, kind: str) -> str:
        return {OWN_TERM: f"<{KR}{GAP}>", INTEGER: f'"{GAP}"^^<{INTEGER}>'}.get(kind) or super()._object(kind)
