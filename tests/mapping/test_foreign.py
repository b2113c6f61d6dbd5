import random

import pytest
import rdflib
from hypothesis import given

from kernel_rdf import from_graph, parse, serialize
from tests import strategies
from tests.support import EXAMPLES, TURTLE_PREFIXES, canonical

PREFIXES = TURTLE_PREFIXES + (
    "@prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix foaf: <http://xmlns.com/foaf/0.1/> ."
    "@prefix k: <http://purl.org/kernel/elements/1.1/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> ."
)


def lines(turtle, **options):
    """The lines of the one record, without those that say nothing."""
    (record,) = parse(PREFIXES + turtle, **options)
    return [line for line in str(record).splitlines()[1:] if not line.endswith(": (:unav)")]


def test_an_h_with_no_source_is_unavailable():
    assert canonical(PREFIXES + '[] dc:title "T" .') == "erc:\nwho: (:unav)\nwhat: T\nwhen: (:unav)\nwhere: (:unav)\n"


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ('dc:creator "C" ; dc:publisher "P"', ["who: C", "what: T", "publisher: P"]),
        ('dcterms:publisher "P" ; dc:contributor "X"', ["who: P", "what: T", "contributor: X"]),
        ('dc:contributor "Y", "X"', ["who: X", "who: Y", "what: T"]),
        ('dc:creator "C" ; dcterms:creator "C"', ["who: C", "what: T"]),
        ('dcterms:issued "2001-05"^^xsd:gYearMonth ; dcterms:created "1999"', ["what: T", "when: 20010500"]),
        ('dcterms:created "-0550"^^xsd:gYear', ["what: T", "when: BCE0551"]),
        ('dc:date "2001-05-02", "sometime"', ["what: T", "when: 20010502"]),
        (
            'dc:subject "S" ; dcterms:spatial "P" ; dc:description "a\\n   b"',
            ["what: T", "about-what: S", "about-where: P", "about-how: a b"],
        ),
        (
            'dc:rights <http://a.example/r> ; dc:coverage "c"@fr-ca',
            ["what: T", "coverage: (fr-CA) c", "rights: (:at) http://a.example/r"],
        ),
        ('dc:creator [ foaf:name "N" ], [ rdf:value "V" ]', ["who: N", "who: V", "what: T"]),
        (
            'dc:creator ( "Z" "A" ) ; dc:subject [ rdf:_2 "a" ; rdf:_1 "z" ]',
            ["who: Z; A", "what: T", "about-what: z; a"],
        ),
        (
            'k:who "(:unkn) anonymous; B" ; k:note "n" ; dc:creator []',
            ["who: (:unkn) anonymous; B", "what: T", "note: n"],
        ),
        ('k:who ", Moss, C" ; dc:identifier "PMID 1"@en', ["who:, Moss, C", "what: T", "where: PMID 1"]),
        ('<https://n2t.net/ark:99152/h1> "a; b"', ["who:; a; b", "what: T"]),
    ],
)
def test_the_crosswalk(properties, expected):
    assert lines(f'[] dc:title "T" ; {properties} .') == expected


def test_where_is_the_subject_and_then_the_identifiers():
    assert lines('<info:pmid/9> dc:identifier "a", "info:pmid/9" .') == ["where: info:pmid/9", "where: a"]
    assert lines('<#relative> dc:identifier "a" .') == ["where: a"]


def test_nodes_that_only_serve_others_are_not_records():
    turtle = """
        <http://a.example/page> foaf:primaryTopic <http://a.example/book> ; dc:identifier "page" .
        <http://a.example/book> dc:title "T" ; dc:creator <http://a.example/person> .
        <http://a.example/person> foaf:name "N" ; dc:identifier "person" .
    """
    assert lines(turtle) == ["who: N", "what: T", "where: http://a.example/book"]


def test_the_topic_of_a_page_is_a_record_even_without_a_title():
    assert lines('<info:pmid/1> dc:creator "C" . [] foaf:primaryTopic <info:pmid/1> .') == [
        "who: C",
        "where: info:pmid/1",
    ]


def test_properties_with_no_place_are_counted_in_one_warning():
    warnings = []
    parse(PREFIXES + '[] dc:title "T" ; a foaf:Document ; dcterms:hasFormat 1, 2 .', on_warning=warnings.append)
    assert [it.message for it in warnings] == ["3 triples have no place in an ERC: dcterms:hasFormat (2), rdf:type (1)"]


def test_rdf_with_no_record_in_it_is_warned_of():
    warnings = []
    assert parse(PREFIXES + '[] foaf:name "N" .', on_warning=warnings.append) == []
    assert [warning.code for warning in warnings] == ["no-records"]


def test_named_graphs_and_any_order():
    graph = rdflib.Graph().parse(EXAMPLES / "dublin-core.ttl")
    quads = [f"{s.n3()} {p.n3()} {o.n3()} <http://a.example/g{n}> ." for n, (s, p, o) in enumerate(sorted(graph))]
    random.Random(0).shuffle(quads)
    dataset = rdflib.Dataset()
    dataset.parse(data="\n".join(quads), format="nquads")
    expected = from_graph(graph)
    assert len(expected) == 1
    assert parse("\n".join(quads)) == parse(dataset.serialize(format="trig")) == from_graph(dataset) == expected


@given(strategies.fragments.filter(str.strip))
def test_text_reads_back_the_same(text):
    graph = rdflib.Graph()
    graph.add((rdflib.BNode(), rdflib.DC.title, rdflib.Literal(text)))
    (record,) = parse(serialize(from_graph(graph), "anvl"))
    assert [(value.text, value.codes) for value in record.what] == [(text, ())]
