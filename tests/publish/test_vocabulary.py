import json
import re
import subprocess

import owlrl
import pytest
from pyld import jsonld
from rdflib import DCTERMS, OWL, RDF, RDFS, SKOS, VANN, Graph, Literal, Namespace, URIRef

import kernel_rdf
from kernel_rdf.model import namespaces
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.terms import TERMS
from kernel_rdf.publish.site import site_files
from tests.publish.records import COMPLETE, SAMPLES
from tests.support import require_program

ERC, KR = Namespace(namespaces.ERC), Namespace(namespaces.KR)
STATUS = URIRef("http://www.w3.org/2003/06/sw-vocab-status/ns#term_status")
NUMBERS = [*range(8), 9, *range(10, 16), *range(20, 25), *range(30, 35), *range(40, 45), *range(501, 516), 601, 602]


def no_loading(url, options):
    raise AssertionError(f"PyLD asked for {url}")


@pytest.mark.parametrize(("name", "syntax"), [("kernel.jsonld", "json-ld"), ("kernel.rdf", "xml")])
def test_the_three_files_are_one_graph(site, vocabulary, name, syntax):
    assert set(Graph().parse(data=site[name], format=syntax)) == set(vocabulary)


@pytest.mark.parametrize(("name", "syntax"), [("kernel.ttl", "turtle"), ("kernel.rdf", "rdfxml")])
def test_rapper_reads_the_same_graph(site, vocabulary, name, syntax):
    command = [require_program("rapper"), "-q", "-i", syntax, "-o", "ntriples", "-", "http://base.example/"]
    triples = subprocess.run(command, input=site[name], capture_output=True, check=True).stdout
    assert set(Graph().parse(data=triples, format="nt")) == set(vocabulary)


def test_pyld_reads_the_same_graph(site, vocabulary):
    quads = jsonld.to_rdf(
        json.loads(site["kernel.jsonld"]), {"format": "application/n-quads", "documentLoader": no_loading}
    )
    assert set(Graph().parse(data=quads, format="nt")) == set(vocabulary)


def test_the_erc_namespace_holds_the_h_numbers_and_nothing_else(vocabulary):
    defined = {subject for subject in vocabulary.subjects() if subject.startswith(ERC)}
    assert defined == {ERC[f"h{number}"] for number in NUMBERS}


@pytest.mark.parametrize("number", NUMBERS)
def test_an_h_number_is_fully_described(vocabulary, number):
    term = ERC[f"h{number}"]
    label = vocabulary.value(term, RDFS.label, any=False)
    assert vocabulary.value(term, RDFS.comment, any=False).endswith(".")
    assert vocabulary.value(term, SKOS.notation, any=False) == Literal(f"h{number}")
    assert (vocabulary.value(term, KR.story, any=False), RDF.type, KR.Story) in vocabulary
    assert (term, SKOS.exactMatch, URIRef(namespaces.PURL_KERNEL + str(label))) in vocabulary
    is_new = number in (6, 7, 9, 40, 41, 42, 43, 44)
    expected = {"added in 2010"} if is_new else set()
    expected |= {"reserved"} if number in (5, 6, 7, 602) else set()
    assert set(map(str, vocabulary.objects(term, STATUS))) == (expected or {"stable"})
    issued = vocabulary.value(vocabulary.value(term, DCTERMS.source, any=False), DCTERMS.issued)
    assert issued.startswith("2010" if is_new else "2007")
    example = str(vocabulary.value(term, SKOS.example, any=False))
    warnings = []
    assert len(kernel_rdf.to_graph(kernel_rdf.parse(example, on_warning=warnings.append), profile="kernel")) > 0
    assert example.startswith(label)
    assert warnings == []


def test_every_kr_name_in_use_is_defined(site, vocabulary):
    texts = [kernel_rdf.serialize(kernel_rdf.parse(text)) for text in SAMPLES.values()]
    written = set(re.findall(r"\bkr:(\w+)", "".join(texts)))
    assert written >= {*VALUE_CODES, "Value", "identifier", "shadowIdentifier", "extraPart", "complete", "stub"}
    for name in written | set(re.findall(r"\bkr:(\w+)", (site["kernel.ttl"] + site["shapes.ttl"]).decode())):
        for predicate in (RDF.type, RDFS.label, RDFS.comment, RDFS.isDefinedBy):
            assert (KR[name], predicate, None) in vocabulary, name


def test_codes_are_datatypes(vocabulary):
    datatypes = {KR[name] for name in (*VALUE_CODES, "Value")} | {URIRef(namespaces.EDTF + "EDTF")}
    assert set(vocabulary.subjects(RDF.type, RDFS.Datatype)) == datatypes


def test_each_derived_property_is_a_skos_match(vocabulary):
    for term in TERMS:
        if term.dublin_core:
            links = set(vocabulary.predicates(URIRef(term.iri), DCTERMS[term.dublin_core]))
            assert links in ({SKOS.closeMatch}, {SKOS.broadMatch}), term.label


def test_a_reasoner_concludes_no_dublin_core_from_a_missing_value(vocabulary):
    graph = kernel_rdf.to_graph(kernel_rdf.parse("erc: (:unav) unavailable | (:unas) | (:unkn) | ark:/99999/fk4x"))
    subject = URIRef("info:ark/99999/fk4x")
    before = set(graph.predicates(subject))
    graph += vocabulary
    size = len(graph)
    owlrl.DeductiveClosure(owlrl.RDFS_OWLRL_Semantics).expand(graph)
    assert len(graph) > size
    assert set(graph.predicates(subject)) - before <= {RDF.type, OWL.sameAs}
    assert DCTERMS.creator not in before
    assert not list(graph.objects(None, URIRef("http://www.daml.org/2002/03/agents/agent-ont#error")))


def test_the_header(vocabulary):
    (ontology,) = vocabulary.subjects(RDF.type, OWL.Ontology)
    names = "title description license creator created issued modified source bibliographicCitation"
    for predicate in (*map(DCTERMS.__getitem__, names.split()), OWL.versionIRI, OWL.versionInfo):
        assert (ontology, predicate, None) in vocabulary, predicate
    assert str(vocabulary.value(ontology, VANN.preferredNamespacePrefix)) == "erc"
    assert str(vocabulary.value(ontology, VANN.preferredNamespaceUri)) == namespaces.ERC
    comment = vocabulary.value(ontology, RDFS.comment)
    for words in ("John A. Kunze", "Adrian Turner", "not an official publication of n2t.info or DCMI"):
        assert words in comment


def test_a_base_renames_the_document_and_no_term(vocabulary):
    base = URIRef("https://library.example/a&b/")
    files = site_files("https://library.example/a&b")
    moved = Graph().parse(data=files["kernel.rdf"], format="xml")
    assert set(moved.subjects()) ^ set(vocabulary.subjects()) == {base, URIRef("https://w3id.org/kernel-rdf/terms")}
    assert moved.value(base, OWL.versionIRI).startswith(base)
    assert (ERC.h13, RDFS.isDefinedBy, base) in moved


def test_the_context_is_the_converters(site):
    records = kernel_rdf.parse(SAMPLES["every term"] + "\n" + COMPLETE)
    written = json.loads(kernel_rdf.serialize(records, "json-ld"))
    published = json.loads(site["context.jsonld"])
    assert published == {"@context": written["@context"]}

    def load(url, options):
        assert url == "https://library.example/context.jsonld"
        return {"contextUrl": None, "documentUrl": url, "document": published}

    document = written | {"@context": "https://library.example/context.jsonld"}
    quads = jsonld.to_rdf(document, {"format": "application/n-quads", "documentLoader": load})
    expected = Graph().parse(data=kernel_rdf.serialize(records), format="turtle")
    assert set(Graph().parse(data=quads, format="nt")) == set(expected)
