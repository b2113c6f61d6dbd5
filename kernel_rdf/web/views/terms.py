"""The vocabulary's files, and each of its terms alone."""

from typing import NamedTuple

import pyoxigraph as ox

from kernel_rdf.model.namespaces import ERC, KR, RDFS, SKOS
from kernel_rdf.publish import documents
from kernel_rdf.publish.edition import Edition
from kernel_rdf.publish.site import files_of

_SHOWN = {
    SKOS + "altLabel": "Also spelled",
    SKOS + "notation": "Code",
    SKOS + "example": "Example",
    RDFS + "subPropertyOf": "Also gives",
    SKOS + "exactMatch": "The same as",
    SKOS + "closeMatch": "Close to",
    SKOS + "broadMatch": "Narrower than",
    SKOS + "narrowMatch": "Broader than",
    SKOS + "relatedMatch": "Related to",
}


class Definition(NamedTuple):
    """All that the vocabulary says of one term."""

    iri: str
    triples: list[ox.Triple]

    def _objects(self, predicate: str) -> list[str]:
        nodes = (it.object for it in self.triples if it.predicate.value == predicate)
        return [node.value for node in nodes if isinstance(node, ox.Literal | ox.NamedNode)]

    @property
    def label(self) -> str:
        """Its name for people."""
        return self._objects(RDFS + "label")[0]

    @property
    def meaning(self) -> str:
        """Its definition."""
        return self._objects(RDFS + "comment")[0]

    @property
    def rows(self) -> list[tuple[str, list[str]]]:
        """What else a page shows."""
        listed = ((heading, self._objects(predicate)) for predicate, heading in _SHOWN.items())
        return [("IRI", [self.iri]), *(row for row in listed if row[1])]


class Vocabulary(NamedTuple):
    """Files and terms by their names."""

    files: dict[str, bytes]
    terms: dict[str, Definition]


def vocabulary_of(edition: Edition) -> Vocabulary:
    """A name that several terms have is the Kernel's, or else ours. With its prefix, each has one to itself."""
    files = files_of(edition)
    said: dict[str, list[ox.Triple]] = {}
    for quad in ox.parse(files[documents.TURTLE.name], ox.RdfFormat.TURTLE):
        if isinstance(quad.subject, ox.NamedNode):
            said.setdefault(quad.subject.value, []).append(quad.triple)
    defined = [
        iri for iri, triples in said.items() if any(it.predicate.value == RDFS + "isDefinedBy" for it in triples)
    ]
    terms: dict[str, Definition] = {}
    for iri in sorted(defined, key=lambda it: (not it.startswith(ERC), not it.startswith(KR), it)):
        term, name = Definition(iri, said[iri]), iri.replace("#", "/").rpartition("/")[2]
        prefix = "erc" if iri.startswith(ERC) else "kr" if iri.startswith(KR) else "label"
        for key in (name, f"{prefix}:{name}", *[term.label][: prefix != "kr"]):
            terms.setdefault(key, term)
    return Vocabulary(files, terms)
