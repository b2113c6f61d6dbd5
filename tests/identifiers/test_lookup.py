import pytest

from kernel_rdf.errors import IdentifierError
from kernel_rdf.identifiers import equivalent, normalize, resolver_url

UUID = "6ba7b810-9dad-11d1-80b4-00c04fd430c8"


@pytest.mark.parametrize(
    ("text", "uri"),
    [
        ("0259-000x", "urn:ISSN:0259-000X"),
        ("978-0-306-40615-7", "urn:ISBN:9780306406157"),
        (f"UUID:{UUID.upper()}", f"urn:uuid:{UUID}"),
        (f"URN:UUID:{UUID.upper()}", f"urn:uuid:{UUID}"),
        ("URN:NBN:de:A%2cb?+r?=q#Part", "urn:nbn:de:A%2Cb#Part"),
        ("urn:nbn:de:1 [moved]", "urn:nbn:de:1"),
        ("urn:nbn:de:1, shelf 3", "urn:nbn:de:1"),
        ("urn:example:a?b", "urn:example:a?b"),
        ("urn:issn:0259000x?=q", "urn:ISSN:0259-000X"),
        ("urn:isbn:0306406152?+r#c", "urn:ISBN:9780306406157#c"),
        ("“0259-000x”", "urn:ISSN:0259-000X"),
        (" <http://example.org/a b> ", "http://example.org/a%20b"),
    ],
)
def test_normalize(text, uri):
    assert normalize(text) == normalize(uri) == uri


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "empty"),
        ("15601560", "bare number"),
        ("1560-1561", "check digit"),
        ("urn:isbn:1", "not an ISBN"),
        ("http://example.org:port/", "host or port"),
        ("arXiv:2101.00001", "old-style"),
        pytest.param("http://example.org/" + "a" * 70_000, "longer than 65,536", id="long"),
        pytest.param("doi:10.1000/" + "é" * 20_000, "longer than 65,536", id="long when escaped"),
        ("doi:abc", "follows its prefix"),
        ("shelf\x1b 12", r'"shelf\\x1b 12" .* no known prefix'),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(IdentifierError, match=cause):
        normalize(text)


# The members of one list are equivalent, and those of different lists are not.
CLASSES = [
    ["urn:example:a1,z", "URN:EXAMPLE:a1,z", "urn:example:a1,z?+r", "urn:example:a1,z?=q", "urn:example:a1,z#f"],
    ["urn:example:a1%2Cz", "urn:example:a1%2cz"],
    ["urn:example:A1,z"],
    ["urn:example:a1,z/b"],
    ["urn:example:\xe9", "urn:example:e\u0301", "urn:example:%c3%a9", "urn:example:e%CC%81"],
    ["urn:example:e"],
    ["urn:example:%E9", "urn:example:%e9"],
    ["doi:10.1/\xe9", "doi:10.1/e\u0301", "https://doi.org/10.1/e%cc%81", "info:doi/10.1/%C3%A9"],
    ["hdl:1/\ud55c", "hdl:1/\u1112\u1161\u11ab"],
    ["http://a.example/\xe9", "http://a.example/e%CC%81"],
    ["http://a.example/\xc9"],
    ["http://a.example/\xe9#f"],
]


def test_equivalence():
    members = [(number, text) for number, texts in enumerate(CLASSES) for text in texts]
    for one, a in members:
        for other, b in members:
            assert equivalent(a, b) == (one == other), (a, b)


def test_junk_is_equivalent_to_nothing():
    assert not equivalent("shelf 12", "shelf 12")


@pytest.mark.parametrize(
    ("uri", "url"),
    [
        ("info:ark/12025/654xz321", "https://n2t.net/ark:12025/654xz321"),
        ("info:arxiv/hep-th/9901001", "https://arxiv.org/abs/hep-th/9901001"),
        ("info:bibcode/2003Icar..163..263Z", "https://ui.adsabs.harvard.edu/abs/2003Icar..163..263Z"),
        ("info:doi/10.1000/A%23B#c", "https://doi.org/10.1000/A%23B#c"),
        ("info:hdl/2027/Abc", "https://hdl.handle.net/2027/Abc"),
        ("info:lccn/n78089035", "https://lccn.loc.gov/n78089035"),
        ("info:oclcnum/12345", "https://www.worldcat.org/oclc/12345"),
        ("info:pmid/12376099", "https://pubmed.ncbi.nlm.nih.gov/12376099"),
    ],
)
def test_a_resolver_url_leads_back_to_its_uri(uri, url):
    assert (resolver_url(uri), normalize(url)) == (url, uri)


@pytest.mark.parametrize(
    "uri", ["info:sid/a", "info:pii/a", "info:doi/", "urn:ISBN:9780306406157", "urn:ISSN:1", "http://example.org/"]
)
def test_uris_without_a_resolver(uri):
    assert resolver_url(uri) is None
