"""The vocabulary as an rdflib graph.

Links to other vocabularies are SKOS matches only. With rdfs:subPropertyOf or owl:equivalentProperty, a reasoner would
copy `who: (:unav)` to dcterms:creator. A publisher's own labels are subproperties where their map says so.
"""

from rdflib import DCTERMS, OWL, RDF, RDFS, SKOS, XSD, Graph, Literal, Namespace, URIRef

from kernel_rdf.dates.literals import EDTF
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.namespaces import ERC, KR
from kernel_rdf.model.terms import BY_SYNONYM, Term
from kernel_rdf.publish import credits, kernel_terms, namespaces
from kernel_rdf.publish.edition import Edition
from kernel_rdf.publish.local_labels import LocalLabel
from kernel_rdf.publish.own_terms import OWN_TERMS, STORY, STORY_CLASS, OwnTerm, code_definition

VANN, VS = Namespace(namespaces.VANN), Namespace(namespaces.VS)

_TYPES = {
    "property": (RDF.Property,),
    "datatype property": (RDF.Property, OWL.DatatypeProperty),
    "object property": (RDF.Property, OWL.ObjectProperty),
    "annotation property": (RDF.Property, OWL.AnnotationProperty),
    "class": (RDFS.Class, OWL.Class),
    "individual": (OWL.NamedIndividual,),
    "datatype": (RDFS.Datatype,),
}


def vocabulary_graph(edition: Edition) -> Graph:
    """Every definition that a site publishes."""
    vocabulary = _Vocabulary(URIRef(edition.iri))
    vocabulary.header(edition)
    for term in kernel_terms.PUBLISHED_TERMS:
        vocabulary.kernel_term(term)
    for own in OWN_TERMS:
        vocabulary.own_term(own)
    vocabulary.stories()
    vocabulary.datatypes()
    for label in edition.labels:
        vocabulary.local_label(label)
    for iri, label in edition.own_properties.items():
        vocabulary.own_property(iri, label)
    return vocabulary.graph


def _english(text: str) -> Literal:
    return Literal(text, lang="en")


def _definition(label: LocalLabel) -> Literal:
    return Literal(label.note) if label.note else _english(label.definition)


def _date(text: str) -> Literal:
    return Literal(text, datatype=XSD.date, normalize=False)


class _Vocabulary:
    def __init__(self, ontology: URIRef) -> None:
        self.graph = Graph(bind_namespaces="none")
        self._ontology = ontology

    def _say(self, subject: str, predicate: URIRef, *objects: URIRef | Literal) -> None:
        for node in objects:
            self.graph.add((URIRef(subject), predicate, node))

    def _define(self, iri: str, kind: str, label: Literal, definition: str | Literal) -> None:
        self._say(iri, RDF.type, *_TYPES[kind])
        self._say(iri, RDFS.label, label)
        self._say(iri, RDFS.comment, definition if isinstance(definition, Literal) else _english(definition))
        self._say(iri, RDFS.isDefinedBy, self._ontology)

    def header(self, edition: Edition) -> None:
        iri = edition.iri
        # The language of a publisher's own words is not known.
        title = Literal(edition.title) if edition.title else _english(credits.TITLE)
        if edition.publisher:
            self._say(iri, DCTERMS.publisher, Literal(edition.publisher))
        self._say(iri, RDF.type, OWL.Ontology)
        self._say(iri, RDFS.label, title)
        self._say(iri, RDFS.comment, _english(f"{credits.CREDIT} {credits.DISCLAIMER}"))
        self._say(iri, DCTERMS.title, title)
        self._say(iri, DCTERMS.description, _english(f"{credits.DESCRIPTION} {credits.DISCLAIMER}"))
        self._say(iri, DCTERMS.creator, Literal(credits.CREATOR))
        self._say(iri, DCTERMS.contributor, *map(Literal, credits.AUTHORS))
        self._say(iri, DCTERMS.license, URIRef(edition.license or credits.LICENSE))
        self._say(iri, DCTERMS.rights, _english(edition.rights))
        self._say(iri, DCTERMS.created, _date(credits.ISSUED))
        self._say(iri, DCTERMS.issued, _date(credits.ISSUED))
        self._say(iri, DCTERMS.modified, _date(credits.MODIFIED))
        self._say(
            iri, DCTERMS.bibliographicCitation, Literal(credits.citation(iri, edition.shown_title, edition.publisher))
        )
        self._say(iri, OWL.versionIRI, URIRef(edition.version_iri))
        self._say(iri, OWL.versionInfo, Literal(credits.VERSION))
        self._say(iri, VANN.preferredNamespacePrefix, Literal("erc"))
        self._say(iri, VANN.preferredNamespaceUri, Literal(ERC))
        for source in credits.SPECIFICATIONS:
            self._say(iri, DCTERMS.source, URIRef(source.iri))
            self._say(source.iri, RDFS.label, _english(source.form))
            self._say(source.iri, DCTERMS.title, _english(source.title))
            self._say(source.iri, DCTERMS.creator, *map(Literal, credits.AUTHORS))
            self._say(source.iri, DCTERMS.issued, _date(source.issued))

    def kernel_term(self, term: Term) -> None:
        iri = term.iri
        self._define(iri, "datatype property", _english(term.label), term.definition)
        self._say(iri, RDFS.range, RDFS.Literal)
        self._say(iri, SKOS.notation, Literal(term.synonym))
        self._say(iri, URIRef(STORY), URIRef(KR + kernel_terms.STORIES[term.story].name))
        self._say(iri, VS.term_status, *map(Literal, kernel_terms.statuses_of(term)))
        self._say(iri, SKOS.example, Literal(kernel_terms.example_of(term)))
        self._say(iri, DCTERMS.source, URIRef(kernel_terms.source_of(term).iri))
        self._say(iri, SKOS.exactMatch, URIRef(kernel_terms.twin_of(term)))
        if (first := BY_SYNONYM[term.synonym]) is not term:
            self._say(iri, SKOS.exactMatch, URIRef(first.iri))
        for match in kernel_terms.matches_of(term):
            self._say(iri, SKOS[match.relation], DCTERMS[match.name])

    def own_term(self, term: OwnTerm) -> None:
        self._define(term.iri, term.kind, _english(term.label), term.definition)
        if term.of:
            self._say(term.iri, RDF.type if term.kind == "individual" else RDFS.range, URIRef(term.of))
        if term.example:
            self._say(term.iri, SKOS.example, Literal(term.example))

    def stories(self) -> None:
        for label, story in kernel_terms.STORIES.items():
            self._define(KR + story.name, "individual", _english(story.title), story.definition)
            self._say(KR + story.name, RDF.type, URIRef(STORY_CLASS))
            self._say(KR + story.name, SKOS.notation, Literal(label))

    def datatypes(self) -> None:
        for name, code in VALUE_CODES.items():
            self._define(KR + name, "datatype", _english(code.words), code_definition(name))
            self._say(KR + name, SKOS.notation, Literal(f"(:{name})"))
            self._say(KR + name, DCTERMS.source, URIRef(credits.DRAFT.iri))
        self._say(EDTF, RDF.type, RDFS.Datatype)
        self._say(EDTF, RDFS.label, _english("Extended Date/Time Format"))
        use = "The Library of Congress's datatype, which kernel-rdf gives to ranges, lists, approximate and BCE dates."
        self._say(EDTF, RDFS.comment, _english(use))

    def local_label(self, label: LocalLabel) -> None:
        self._define(label.iri, "datatype property", Literal(label.spellings[0]), _definition(label))
        self._say(label.iri, RDFS.range, RDFS.Literal)
        self._say(label.iri, SKOS.altLabel, *map(Literal, label.spellings[1:]))
        if label.broader:
            self._say(label.iri, RDFS.subPropertyOf, URIRef(label.broader))

    def own_property(self, iri: str, label: LocalLabel) -> None:
        self._define(iri, "property", Literal(label.spellings[0]), _definition(label))
