"""Writing compact JSON-LD that reads like the record."""

import json

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import printable
from kernel_rdf.formats.base import Writing, loaded
from kernel_rdf.formats.rdf.writer import GAP, RdfWriter, Shape
from kernel_rdf.model.namespaces import LABEL, PREFIXES
from kernel_rdf.model.statement import INTEGER, IRI, OWN_TERM, PLAIN, TYPE, Statement
from kernel_rdf.model.terms import TERMS

_KEYS = {term.iri: term.label for term in TERMS if term.kind != "story"}


def context(label_namespace: str | None = None) -> dict[str, str]:
    """The prefixes, and each Kernel label for its h-number."""
    labels = {term.label: f"erc:{term.synonym}" for term in TERMS if term.iri in _KEYS}
    return PREFIXES | {"label": label_namespace or LABEL} | labels


def document_head(used: object) -> str:
    """All that precedes the first node. The context comes first, so that readers can stream."""
    indented = json.dumps(used, indent=2, ensure_ascii=False).replace("\n", "\n  ")
    return f'{{\n  "@context": {indented},\n  "@graph": ['


class JsonLdWriter(RdfWriter):
    """A node in `@graph` for each record."""

    separator = ","
    tail = "\n  ]\n}\n"

    def __init__(self, writing: Writing) -> None:
        super().__init__(writing)
        self._context = context(writing.label_namespace)
        self.head = document_head(self._context)

    def block(self, subject: str, statements: list[Statement]) -> str:
        if subject.partition(":")[0] in self._context:
            message = f"JSON-LD would take the scheme of the subject <{printable(subject)}> for one of its prefixes"
            raise RecordError(message, "not-json-ld")
        return super().block(subject, statements)

    def lay_out(self, shape: Shape) -> str:
        lines = [f'"@id": "{GAP}"']
        for predicate, kinds in shape.items():
            # A map may give rdf:type a literal, which @type cannot hold.
            is_type = predicate == TYPE and set(kinds) == {IRI}
            key = "@type" if is_type else _KEYS.get(predicate) or self._name(predicate)
            objects = ",\n        ".join(f'"{GAP}"' if is_type else self._object(kind) for kind in kinds)
            listed = f"[\n        {objects}\n      ]" if len(kinds) > 1 else objects
            lines.append(f'"{key}": {listed}')
        return "\n    {\n      " + ",\n      ".join(lines) + "\n    }"

    def _name(self, iri: str) -> str:
        prefix, _, name = self.split(iri)
        return f"{prefix}:{name}" if prefix else iri

    def _object(self, kind: str) -> str:
        if kind.startswith("@"):
            return f'{{"@language": "{kind[1:]}", "@value": "{GAP}"}}'
        simple = {PLAIN: f'"{GAP}"', INTEGER: GAP, IRI: f'{{"@id": "{GAP}"}}', OWN_TERM: f'{{"@id": "kr:{GAP}"}}'}
        return simple.get(kind) or f'{{"@type": "{self._name(kind)}", "@value": "{GAP}"}}'


def writer_for(writing: Writing) -> RdfWriter:
    """Only a user's own context needs PyLD."""
    return (loaded("rdf.contexts:CompactingWriter") if writing.context_json else JsonLdWriter)(writing)
