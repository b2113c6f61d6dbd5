"""The files that a site serves, as its page and its server settings list them."""

from typing import NamedTuple


class Document(NamedTuple):
    """A file, and how a link to it reads."""

    name: str
    media_type: str
    title: str

    @property
    def content_type(self) -> str:
        """The header with which it is served."""
        return f"{self.media_type}; charset=utf-8" if self.media_type.startswith("text/") else self.media_type


PAGE = Document("index.html", "text/html", "HTML")
TURTLE = Document("kernel.ttl", "text/turtle", "Turtle")
JSON_LD = Document("kernel.jsonld", "application/ld+json", "JSON-LD")
RDF_XML = Document("kernel.rdf", "application/rdf+xml", "RDF/XML")
CONTEXT = Document("context.jsonld", "application/ld+json", "JSON-LD context")
SHAPES = Document("shapes.ttl", "text/turtle", "SHACL shapes")

GRAPHS = (TURTLE, JSON_LD, RDF_XML)
DOWNLOADS = (*GRAPHS, CONTEXT, SHAPES)
DOCUMENTS = (PAGE, *DOWNLOADS)
