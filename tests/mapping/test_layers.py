import re

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st

from kernel_rdf import parse, serialize, to_graph
from kernel_rdf.mapping.xml_names import from_xml_name, to_xml_name
from tests.support import EXAMPLES, canonical, objects, problems


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (" a %sc b", ['"a ; b"']),
        (", van Gogh, Vincent", ['"van Gogh, Vincent"']),
        (" (:unkn) anonymous; (:unav)", ['""^^kr:unav', '"anonymous"^^kr:unkn']),
        (" A|B", ['"A | B"^^kr:Value']),
        (" A; B | C", ['"A; B | C"^^kr:Value']),
        (" | B", ['" | B"^^kr:Value']),
        (" A(=)B; C", ['"A (=) B"^^kr:Value', '"C"']),
        (" (:unkn)(:etal)", ['"(:unkn) (:etal)"^^kr:Value']),
        (" (:odd) x", ['"(:odd) x"^^kr:Value']),
        (" a%nub", ['"a%nub"^^kr:Value']),
        (" (en) 2001", ['"(en) 2001"']),
        ("", []),
    ],
)
def test_kernel_objects(value, expected):
    assert objects(f"who:{value}", "erc:h1") == expected


def test_parts_beyond_a_story_are_kept_and_warned_of():
    text = "meta-erc: a | b | c | d | e\n"
    assert objects(text, "kr:extraPart") == ['"e"']
    assert objects(text, "erc:h30") == []
    assert problems(text) == [("extra-part", 1)]
    assert canonical(serialize(parse(text))) == text


@pytest.mark.parametrize(
    ("text", "predicate", "expected"),
    [
        ("what: a; b\nwhat: c ; d", "dcterms:title", ['"a; b"', '"c ; d"']),
        ("erc: x | a; b", "dcterms:title", ['"a; b"']),
        ("rights: a; b\nabout-how: c; d", "dcterms:description", ['"c; d"']),
        ("what: a (=) b (=) (fr) c", "dcterms:alternative", ['"b"', '"c"@fr']),
        ("who: a (=) b", "dcterms:creator", ['"a"']),
        ("who: a | (:unkn) | b", "dcterms:creator", ['"a | b"']),
        ("who: (:etal) others; (:odd) kept", "dcterms:creator", ['"kept"']),
        ("who: (:at) doi:10.5072/a; (:at) not an address", "dcterms:creator", ["<info:doi/10.5072/A>"]),
        ("what: (:at) http://a.example/t", "dcterms:title", ['"http://a.example/t"']),
        ("what:, (en-gb) Raven, The", "dcterms:title", ['"The Raven"@en-GB']),
        ("what: (xx) a", "dcterms:title", ['"(xx) a"']),
        ("when: 1943 | 981207", "dcterms:date", ['"1943"^^xsd:gYear']),
        ("when: 20010230", "dcterms:date", ['"20010230"']),
        ("about-when: 1940-1945", "dcterms:temporal", ['"1940/1945"^^edtf:EDTF']),
        ("about-when: 1940", "kr:earliestYear", []),
        ("when: 1990; Summer 1957\ndate: 2001", "kr:earliestYear", ["1957"]),
        ("when: 1990\ndate: 2001", "kr:latestYear", ["2001"]),
        ("when: 1957-58 academic year", "kr:latestYear", ["1958"]),
        ("when: 1990; 2004-", "kr:latestYear", []),
        ("where: ISSN 0259000x", "bibo:issn", ['"0259-000X"']),
        ("identifier: ISBN 0-306-40615-2", "bibo:isbn", ['"9780306406157"']),
        ("where: http://a.example/; ftp://a.example/; ark:/99999/x", "schema:url", ["<http://a.example/>"]),
        ("where: PMID 1", "schema:url", ["<https://pubmed.ncbi.nlm.nih.gov/1>"]),
        ("where: shelf 4", "schema:url", []),
        ("in: Review | vol. 3 no. 2 pp. 661-78", "bibo:pageEnd", ['"678"']),
        ("in: Review | 103(6):661", "bibo:issue", ['"6"']),
        ("in: Channel V2 Review | spring", "bibo:volume", []),
        ("in: Review, ISSN 1560-1560", "dcterms:isPartOf", ["<urn:ISSN:1560-1560>"]),
        ("erc: (:unav); a | b | c | d", "kr:completeness", ["kr:complete"]),
        ("erc: | b | c | d", "kr:completeness", ["kr:stub"]),
        ("who: a", "kr:completeness", []),
    ],
)
def test_derived_objects(text, predicate, expected):
    assert objects(text, predicate) == expected


def test_the_profiles_share_out_the_layers():
    records = parse((EXAMPLES / "books.anvl").read_bytes())
    full, kernel, dc = (set(to_graph(records, profile=name)) for name in ("full", "kernel", "dc"))
    assert kernel.isdisjoint(dc)
    assert {predicate.fragment for _, predicate, _ in full - kernel - dc} == {"layout"}
    assert all(re.search("/99152/h|/label#", predicate) for _, predicate, _ in kernel)
    assert not any(isinstance(node, rdflib.BNode) for triple in full for node in triple)


def test_the_layout_holds_no_value_text_and_no_comment():
    text = "# private\nerc:\nWho (h1):, Secret, Name; ; Other\nnote:\nabout-erc: | Topic\n"
    (layout,) = objects(text, "kr:layout")
    assert re.sub("[0-9a-f]{8}", "#", layout) == '"v1 erc: Who%20(h1):,#;;# note: about-erc:|# =#"'
    assert "private" not in serialize(parse(text))


@given(st.text(min_size=1) | st.from_regex(r"(_x00[0-9a-f]{2}_?|!|a)+", fullmatch=True))
def test_labels_become_xml_names_reversibly(label):
    from xml.parsers import expat

    name = to_xml_name(label)
    expat.ParserCreate().Parse(f"<{name}/>", True)
    assert from_xml_name(name) == label


@pytest.mark.parametrize("syntax", ["turtle", "json-ld", "rdf-xml"])
def test_a_site_s_own_label_namespace(syntax):
    records, namespace = parse("erc:\nShelf Mark: A1\n"), "https://library.example/terms%20v1/"
    rdf = serialize(records, syntax, label_namespace=namespace)
    again = serialize(parse(rdf), syntax)
    for text in (rdf, again):
        assert parse(text) == records
        assert (None, rdflib.URIRef(namespace + "shelf_mark"), None) in to_graph(parse(text))
    kernel_only = serialize(records, syntax, label_namespace=namespace, profile="kernel")
    assert canonical(kernel_only, label_namespace=namespace) == "erc:\nshelf_mark: A1\n"
