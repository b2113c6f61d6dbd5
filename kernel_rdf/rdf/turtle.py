"""Writing Turtle and N-Triples."""

import re

from kernel_rdf.model.namespaces import KR
from kernel_rdf.model.statement import INTEGER, IRI, OWN_TERM, PLAIN, Statement
from kernel_rdf.rdf.writer import GAP, Shape, Writer, checked_length

# Beyond what the grammar asks, whatever some line-based tool would take for a line end is escaped too.
_ESCAPED = re.compile('["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]')
_SHORT_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_SIMPLE_NAME = re.compile(r"[A-Za-z_](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?")
_MOST_OBJECTS_ON_A_LINE = 3


def _escape(found: re.Match[str]) -> str:
    return _SHORT_ESCAPES.get(found[0]) or f"\\u{ord(found[0]):04X}"


class TurtleWriter(Writer):
    """A block for each record, with a line for each property."""

    def __init__(self, label_namespace: str | None = None) -> None:
        super().__init__(label_namespace)
        self.head = "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in self.prefixes.items())

    def escape(self, text: str) -> str:
        return checked_length(_ESCAPED.sub(_escape, text))

    def lay_out(self, shape: Shape) -> str:
        lines = []
        for predicate, kinds in shape.items():
            comma = ", " if len(kinds) <= _MOST_OBJECTS_ON_A_LINE else ",\n        "
            lines.append(f"    {self._name(predicate)} {comma.join(map(self._object, kinds))}")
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

    def __init__(self, label_namespace: str | None = None) -> None:
        super().__init__(label_namespace)
        self.head = ""

    def write(self, subject: str, statements: list[Statement]) -> str:
        # The template has one gap for the subject, and no escaped text holds a line end.
        return super().write(subject, statements).replace("\n ", f"\n<{subject}> ")

    def lay_out(self, shape: Shape) -> str:
        lines = (f" <{predicate}> {self._object(kind)} .\n" for predicate, kinds in shape.items() for kind in kinds)
        return f"<{GAP}>" + "".join(lines)

    def _name(self, iri: str) -> str:
        return f"<{iri}>"

    def _object(self, kind: str) -> str:
        return {OWN_TERM: f"<{KR}{GAP}>", INTEGER: f'"{GAP}"^^<{INTEGER}>'}.get(kind) or super()._object(kind)
