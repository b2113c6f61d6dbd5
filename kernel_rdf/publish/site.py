"""The files that a site serves."""

import json

from kernel_rdf.formats.rdf.jsonld import context
from kernel_rdf.mapping.kernel import checked_namespace, predicate_of
from kernel_rdf.model.label_map import term_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.publish import documents
from kernel_rdf.publish.edition import Edition, checked_base
from kernel_rdf.publish.namespaces import VOCABULARY_PREFIXES
from kernel_rdf.publish.page import page_html
from kernel_rdf.publish.shapes import shapes_turtle


def site_files(base: str | None = None) -> dict[str, bytes]:
    """The page and the RDF files by name, for a site at `base`."""
    return files_of(Edition(checked_base(base)))


def _context(edition: Edition) -> dict[str, object]:
    """A map's labels are keys, as the Kernel's are. In this form a key is never taken for a prefix."""
    usual = context(edition.label_namespace)
    local = [term for term in map(term_of, edition.rules) if not term.iri]
    iris = {predicate_of(term, ""): predicate_of(term, edition.label_namespace or LABEL) for term in local}
    return {**usual, **{name: {"@id": iri} for name, iri in iris.items() if name not in usual}}


def files_of(edition: Edition) -> dict[str, bytes]:
    """The same, for a site that may have labels of its own."""
    for namespace in sorted({edition.label_namespace or LABEL, *(label.namespace for label in edition.labels)}):
        checked_namespace(namespace, VOCABULARY_PREFIXES)
    # rdflib takes longer to import than all the rest, and --help and a wrong argument do not need it.
    from kernel_rdf.publish.graph import vocabulary_graph
    from kernel_rdf.publish.syntaxes import SortedGraph

    prefixes = VOCABULARY_PREFIXES | ({"label": edition.label_namespace or LABEL} if edition.labels else {})
    graph = SortedGraph(vocabulary_graph(edition), prefixes, edition.iri)
    record_context = json.dumps({"@context": _context(edition)}, indent=2, ensure_ascii=False)
    texts = {
        documents.PAGE: page_html(edition),
        documents.TURTLE: graph.turtle(),
        documents.JSON_LD: graph.json_ld(),
        documents.RDF_XML: graph.rdf_xml(),
        documents.CONTEXT: record_context + "\n",
        documents.SHAPES: shapes_turtle(edition),
    }
    return {document.name: text.encode() for document, text in texts.items()}
