import pyshacl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import SH, Graph, URIRef

import kernel_rdf
from kernel_rdf.model.terms import FOUR_HS, TERMS
from tests.publish.records import COMPLETE, SAMPLES
from tests.support import TURTLE_PREFIXES

PROFILES = ["full", "kernel", "dc"]
EMMA = URIRef("info:ark/99999/fk4emma")


@pytest.fixture(scope="module")
def check(site):
    """The severity and message of each result, for a graph or its Turtle."""
    shapes = Graph().parse(data=site["shapes.ttl"], format="turtle")

    def results(data):
        graph = data if isinstance(data, Graph) else Graph().parse(data=data, format="turtle")
        _, report, _ = pyshacl.validate(graph, shacl_graph=shapes)
        found = report.objects(None, SH.result)
        return [(report.value(it, SH.resultSeverity), str(report.value(it, SH.resultMessage))) for it in found]

    return results


def violations(results):
    return [message for severity, message in results if severity != SH.Warning]


def test_the_shapes_are_valid_shacl_core(site):
    shapes = Graph().parse(data=site["shapes.ttl"], format="turtle")
    conforms, _, text = pyshacl.validate(Graph(), shacl_graph=shapes, meta_shacl=True)
    assert conforms, text
    assert (None, SH.sparql, None) not in shapes


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("name", SAMPLES)
def test_what_we_write_conforms(check, name, profile):
    assert violations(check(kernel_rdf.serialize(kernel_rdf.parse(SAMPLES[name]), profile=profile))) == []


@pytest.mark.parametrize("dialect", ["erc", "ezid", "plain"])
def test_every_dialect_conforms(check, dialect):
    text = "\n".join(SAMPLES[name] for name in ("every term", "addresses", "structure", "dates", "local labels"))
    records = kernel_rdf.parse(text, dialect=dialect)
    assert violations(check(kernel_rdf.serialize(records, label_namespace="https://library.example/label#"))) == []


PIECES = [";", "|", ",", " ", "(=)", "(:unav)", "(:at)", "(:tba)", "(:x)", "(en) ", "%sp", "%nu", "%_", "a", "1815"]
PIECES += ["-", "~", "BCE0001", "19990916240000", "https://a.example/", "doi:10.5072/x", "ISSN 0259-000X", "v3, p4-5"]
VALUES = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
OTHER_ELEMENTS = st.lists(st.tuples(st.sampled_from([term.label for term in TERMS]), VALUES), max_size=4)


@settings(max_examples=60)
@given(st.tuples(VALUES, VALUES, VALUES, VALUES), OTHER_ELEMENTS, st.sampled_from(PROFILES))
def test_odd_records_conform(check, answers, others, profile):
    elements = [*zip((term.label for term in FOUR_HS), answers, strict=True), *others]
    text = "erc:\n" + "".join(f"{label}:{value}\n" for label, value in elements)
    assert violations(check(kernel_rdf.serialize(kernel_rdf.parse(text), profile=profile))) == []


def test_a_complete_record_has_no_result_and_a_stub_one_warning(check):
    assert check(kernel_rdf.to_graph(kernel_rdf.parse(COMPLETE))) == []
    ((severity, message),) = check(kernel_rdf.to_graph(kernel_rdf.parse("erc:\nwhat: Emma\n")))
    assert severity == SH.Warning
    assert "stub" in message


@pytest.mark.parametrize("term", FOUR_HS, ids=lambda term: term.label)
@pytest.mark.parametrize("instead", [None, '""^^kr:unav', '"anonymous"^^kr:unkn'])
def test_a_complete_record_that_lacks_an_h_is_a_violation(check, term, instead):
    graph = kernel_rdf.to_graph(kernel_rdf.parse(COMPLETE))
    graph.remove((EMMA, URIRef(term.iri), None))
    if instead:
        graph.parse(data=f"{TURTLE_PREFIXES}<{EMMA}> <{term.iri}> {instead} .", format="turtle")
    ((severity, message),) = check(graph)
    assert severity == SH.Violation
    assert f"{term.label} ({term.synonym})" in message


def test_a_complete_record_that_lost_every_h_is_a_violation(check):
    graph = kernel_rdf.to_graph(kernel_rdf.parse(COMPLETE))
    for term in FOUR_HS:
        graph.remove((EMMA, URIRef(term.iri), None))
    assert len(violations(check(graph))) == 4


@pytest.mark.parametrize(
    "statement",
    [
        "erc:h1 <https://a.example/>",
        'erc:h2 "Emma"@en',
        'erc:h3 "1815"^^xsd:gYear',
        'erc:h12 ""',
        'erc:h601 "x"^^kr:unheard',
        "kr:identifier 7",
        "kr:completeness kr:nearly",
        'kr:layout "who what"',
        'kr:earliestYear "1815"',
        "dcterms:title <https://a.example/>",
        "dcterms:creator [ ]",
        'dcterms:date "2001-02-30"^^xsd:date',
        'schema:url "https://a.example/"',
        'bibo:issn "0259000X"',
    ],
)
def test_what_we_never_write_is_a_violation(check, statement):
    turtle = kernel_rdf.serialize(kernel_rdf.parse(COMPLETE))
    assert len(violations(check(f"{turtle}<{EMMA}> {statement} ."))) == 1


def test_other_data_in_the_graph_is_not_judged(check):
    assert check(f"{TURTLE_PREFIXES}[] dcterms:creator [] ; dcterms:date 1815 .") == []
