from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import pyoxigraph
import pytest
import rdflib
from hypothesis import example, given, settings
from hypothesis import strategies as st

from kernel_rdf.identifiers import info, normalize, resolver_url
from kernel_rdf.identifiers.iri import escape_component, is_iri, to_iri
from kernel_rdf.identifiers.recognition import read_unwrapped, recognize, unwrap

STARTS = [
    *[
        "http://",
        "http://a.example/",
        "https://doi.org/10.1000/",
        "ftp://",
        "urn:a:",
        "urn:doi:10.1/",
        "tag:a,2005:",
        "x:",
    ],
    *["ark:/1/", "http://a.example/ark:/1/", "doi:10.1/", "hdl:1/", "info:x/", "info:ark/", "info:lccn/", "info:sid/"],
]
DIRT = [
    *'%#?/:@[]<>"\\^`{|} ().-&a1é\0\t\n\x7f\x85\xa0\u2028\u202e\u2100\ue000\ufffe\ud800\U0001ffff',
    "%2f",
    "[::1]",
    "ark:",
]
dirt = st.lists(st.sampled_from(DIRT) | st.characters(), max_size=8).map("".join)
dirty_values = st.builds(str.__add__, st.sampled_from(STARTS), dirt)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=400)


def assert_others_accept(iri):
    assert is_iri(iri)
    assert pyoxigraph.NamedNode(iri).value == iri
    graph = rdflib.Graph().parse(data=f"<{iri}> <urn:x:p> <urn:x:o> .\n", format="nt")
    assert [str(subject) for subject in graph.subjects()] == [iri]
    assert ElementTree.fromstring(f"<a about={quoteattr(iri)}/>").get("about") == iri
    assert len(rdflib.Graph().parse(data=graph.serialize(format="xml"), format="xml")) == 1


@seeded
@given(dirty_values)
def test_no_dirty_value_gives_an_iri_that_others_reject(text):
    reading = recognize(text)
    for iri in {to_iri(text), reading.info, reading.iri, resolver_url(reading.info or text)} - {None}:
        assert_others_accept(iri)


@seeded
@given(dirty_values)
@example("hdl:1/a;;")
@example('urn:a:b"»')
def test_a_normal_form_is_its_own(text):
    reading = recognize(text)
    assert reading == read_unwrapped(unwrap(text))
    for uri in filter(None, [reading.info or reading.iri]):
        assert normalize(uri) == uri


@seeded
@given(dirt)
def test_a_component_fits_anywhere(text):
    piece = escape_component(text)
    assert not set(piece) & set("/?#")
    assert info.is_valid(f"info:x/{piece}")
    assert is_iri(f"http://{piece}/{piece}?{piece}#{piece}")


@pytest.mark.parametrize(
    ("text", "iri"),
    [
        ("http://example.org/café?a=%c3", "http://example.org/café?a=%c3"),
        ("http://[2001:db8::1]:80/", "http://[2001:db8::1]:80/"),
        ("mailto:a@example.org", "mailto:a@example.org"),
        ("http://example.org/100%", "http://example.org/100%25"),
        ("http://example.org/a\xa0b\ue000", "http://example.org/a%C2%A0b%EE%80%80"),
        ("http://a@b@example.org/", "http://a%40b@example.org/"),
        ("http://a\u2100b/", "http://a%E2%84%80b/"),
        ("http://[example.org]/", None),
        ("http://[fe80::1%eth0]/", None),
        ("http://example.org:80:80/", None),
        ("/relative", None),
        ("Note: see the label", None),
        ("C:\\scans\\1.tif", None),
    ],
)
def test_to_iri(text, iri):
    assert to_iri(text) == iri
    assert is_iri(text) == (text == iri)
