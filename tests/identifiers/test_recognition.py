import pytest

from kernel_rdf.identifiers.recognition import Reading, find_issn, recognize, unregistered_namespace

WILEY = "info:doi/10.1002/(SICI)1097-4571(199806)49:8%3C693::AID-ASI4%3E3.0.CO;2-%23"
SPELLINGS = {
    "info:ark/12025/654xz321": [
        "ark:/12025/654xz321",
        "ark:12025/654xz321",
        "ARK:/12025/65-4-xz32-1.",
        "ark:/12025/65\u20114xz321/",
        "ark:/12025/654xz321??",
        "http://a.example/ark:/12025/65-4-xz32-1.",
        "https://a.example:8443/items/ark:12025/654xz321?info",
        "http://a.example/m/ark%3A%2F12025%2F654xz321",
        "http://a.example/ark%3a/12025/654xz321",
        "http://[::1]/ark:/12025/654xz321",
        "n2t.net/ark:/12025/654xz321",
        "<ark:/12025/654xz321>",
        "<URL:http://a.example/ark:/12025/654xz321> (seen in 2007)",
        "ark:/12025/654xz321 (currently http://a.example/x (a mirror))",
        "info:ark/ark:/12025/65-4xz321",
    ],
    "info:ark/b5060/X/y.z": [
        "ark:/B5060//X/./y..z",
        "ark:/b5060/X/-/y./z",
        "https://a.example/ark:/B5060/X//y.z",
        "info:ark/B5060/X//y.z",
    ],
    "info:ark/12025/x#a//B": ["http://a.example/ark:/12025//x#a//B"],
    "info:hdl/cnri.dlib/A": [
        "hdl:cnri.dlib/A",
        "HDL:cnri.dlib%2FA",
        "Handle: cnri.dlib/A",
        "URN:HDL:cnri.dlib/A",
        "https://hdl.handle.net/cnri.dlib/A",
        "Handle: http://hdl.handle.net/cnri.dlib/A?noredirect",
        "hdl.handle.net/hdl:cnri.dlib/A",
        "https://n2t.net/hdl:cnri.dlib/A",
    ],
    "info:hdl/cnri/a#b": ["https://hdl.handle.net/cnri/a#b"],
    "info:ark/12025": ["ark:/12025", "ark:/12025/"],
    "info:ark/12025/x/a.pdf#page=2-3": ["http://a.example/ark:/12025/x/a.pdf?v=1#page=2-3"],
    "info:doi/10.1000/ABC": [
        "10.1000/abc",
        "doi:10.1000/abc",
        "DOI 10.1000/abc",
        "DOI:\xa010.1000/abc",
        "urn:doi:10.1000/abc",
        "doi: https://doi.org/10.1000/abc",
        "doi.org/10.1000/abc",
        "HTTP://DX.DOI.ORG/10.1000%2Fabc",
        "https://doi.org/10.1000/abc?locatt=mode:legacy",
        "https://hdl.handle.net/10.1000/abc",
        "hdl:10.1000/abc",
        "https://n2t.net/doi:10.1000/abc",
    ],
    "info:doi/10.1000/ABC#Sec2": ["https://doi.org/10.1000/abc#Sec2", "info:doi/10.1000/abc#Sec2"],
    "info:doi/10.1000/%C3%A9%3F100%25": ["doi:10.1000/é?100%", "https://doi.org/10.1000/%c3%a9%3f100%25"],
    WILEY: [
        "10.1002/(SICI)1097-4571(199806)49:8<693::AID-ASI4>3.0.CO;2-#",
        "https://doi.org/10.1002/(SICI)1097-4571(199806)49:8<693::AID-ASI4>3.0.CO;2-#",
        "https://doi.org/10.1002/%28SICI%291097-4571%28199806%2949%3A8%3C693%3A%3AAID-ASI4%3E3.0.CO%3B2-%23",
    ],
    "info:hdl/2027/Mdp.390": [
        "hdl:2027/Mdp.390",
        "Handle: 2027/Mdp.390",
        "Handle: hdl.handle.net/2027/Mdp.390",
        "http://hdl.handle.net/2027/Mdp.390?noredirect",
    ],
    "info:pmid/12376099": [
        "PMID 12376099",
        "PMID: 12376099.",
        "pmid12376099",
        "PubMed ID 12376099",
        "https://pubmed.ncbi.nlm.nih.gov/12376099/",
        "http://www.ncbi.nlm.nih.gov/pubmed/12376099?dopt=Abstract",
        "http://www.ncbi.nlm.nih.gov/entrez/query.fcgi?cmd=Retrieve&db=PubMed&list_uids=12376099&dopt=Abstract",
    ],
    "info:lccn/n78089035": ["LCCN n78-89035", "(DLC)n 78089035", "https://lccn.loc.gov/n78-89035"],
    "info:lccn/85000002": ["lccn:85-2", "info:lccn/85-2"],
    "info:lccn/75425165": ["LCCN 75-425165//r75"],
    "info:oclcnum/12345": [
        "(OCoLC)12345",
        "(OCoLC)ocm00012345",
        "(OCoLC) on12345",
        "OCLC no. 12345",
        "OCLC #12345",
        "http://worldcat.org/oclc/012345",
        "http://www.worldcat.org/title/a-book/oclc/12345&referer=brief_results",
        "https://search.worldcat.org/title/12345",
    ],
    "info:bibcode/1974A&A....33..165K": [
        "bibcode:1974A&A....33..165K",
        "https://ui.adsabs.harvard.edu/abs/1974A%26A....33..165K/abstract",
    ],
    "info:sici/0363-0277(19950315)120:5%3C%3E1.0.TX;2-V": ["SICI: 0363-0277(19950315)120:5<>1.0.tx;2-v"],
    "info:arxiv/hep-th/9901001": [
        "arXiv:hep-th/9901001v2",
        "https://arxiv.org/abs/hep-th/9901001",
        "https://arxiv.org/pdf/hep-th/9901001v1.pdf",
    ],
}


@pytest.mark.parametrize(("text", "uri"), [(text, uri) for uri, texts in SPELLINGS.items() for text in texts])
def test_each_spelling_gives_the_info_uri(text, uri):
    reading = recognize(text)
    assert (reading.info, reading.fault) == (uri, None)


@pytest.mark.parametrize(
    "url",
    [
        "http://example.org/",
        "http://example.org/bookmark:/12025/x",
        "http://example.org/search?q=/ark:/12025/x",
        "http://example.org/wiki/Ark:Two",
        "http://example.org/a_(b)",
        "http://doi.org.example/10.1000/abc",
        "http://doi.org@example.org/10.1000/abc",
        "https://doi.org/help.html",
        "https://arxiv.org/abs/2101.00001",
        "http://www.ncbi.nlm.nih.gov/entrez/query.fcgi?db=protein&list_uids=1",
        "http://www.ncbi.nlm.nih.gov/entrez/query.fcgi?db=pubmed&list_uids=1,2",
        "ftp://example.org/a",
        "https://hdl.handle.net/api/handles/2027/a",
        "http://example.org/wiki/“Heroes”",
        "http://example.org/wiki/「本」",
        "http://example.org/wiki/Rockin'",
        "http://example.org/wiki/Rockin\u2019",
        "http://example.org/\u0d05\u0d35\u0d28\u0d4d\u200d",
        "urn:nbn:de:1111-2003",
        "tag:example.org,2005:a",
    ],
)
def test_other_iris_are_only_themselves(url):
    assert recognize(url) == Reading(iri=url)


WRAPPINGS = [
    *(f"{pair[0]}%s{pair[1]}" for pair in ['""', "''", "“”", "‘’", "„“", "‚‘", "””", "«»", "»«", "‹›", "「」", "《》"]),
    *[
        "«\xa0%s\u202f»",
        "“%s”.",
        "“%s,”",
        "“%s” (moved)",
        "“%s”, “other”",
        "“%s” seen 2020",
        "「%s」を見よ",
        "【%s】。",
    ],
    *["<“%s”>", "“<%s>”", '""%s""', "“‘%s’”", "“%s", "%s”", "%s».", "“%s’", "%s” [moved]"],
    *["\u200b%s\u200b", "\u202a%s\u202c", "\ufeff %s \u200e", "\u200f“\u200e%s\u200d”\u200f"],
]


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_quotes_and_invisible_characters_are_no_part_of_an_identifier(wrapping):
    for text in ("doi:10.5072/abc", "10.5072/o'b", "ark:/12025/x", "http://a.example/b", "urn:x:a", "ISSN 0259-000X"):
        assert recognize(wrapping % text) == recognize(text) != Reading(), text


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("DOI: “10.5072/abc”", "doi:10.5072/abc"),
        ("ISBN-13 \u200f : \u200e 978-0306406157", "ISBN 9780306406157"),
        ("“http://example.org/“Heroes””", "http://example.org/“Heroes”"),
    ],
)
def test_marks_after_a_label_and_inside_a_url(text, plain):
    assert recognize(text) == recognize(plain) != Reading()


def test_an_iri_is_escaped_and_its_scheme_lowered():
    assert recognize("HTTP://Example.org/my file.pdf").iri == "http://Example.org/my%20file.pdf"


def test_a_part_of_a_book_is_not_the_book():
    assert recognize("urn:isbn:03064 06152#part 2") == Reading(iri="urn:ISBN:9780306406157#part%202")


def test_a_resolver_url_is_also_an_iri():
    assert recognize("https://doi.org/10.1000/abc").iri == "https://doi.org/10.1000/abc"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "12376099",
        "0259-000X",
        "9780306406157",
        "10.5/10 stars",
        "library.example",
        "Ark: Two by two",
        "Info: ask at the desk",
        "tag: red",
        "Handle with care",
        "Handle: with/care",
        "handle:with/care",
        "HDL: LDL/HDL",
        "Handle: repository.example.edu/1/2",
        "Handle: repository.example.ac.uk/1/2",
        "hdl:www.example.de/a",
        "“Ark: Two by two”",
        "“”",
        "ISSN pending",
        "PMID \u0661\u0662",
        "arXiv:2101.00001",
        "mailto:a@example.org",
        "http://",
        "http:example.org",
        "http://example.org:port/",
    ],
)
def test_what_names_nothing(text):
    assert recognize(text) == Reading()


@pytest.mark.parametrize(
    ("text", "urn"),
    [
        ("urn:issn:0259000x", "urn:ISSN:0259-000X"),
        ("eISSN: 0259-000X", "urn:ISSN:0259-000X"),
        ("ISSN (Online) 0259\u2013000X", "urn:ISSN:0259-000X"),
        ("ISSN-L 0259-000X (print), 1560-1560 (online)", "urn:ISSN:0259-000X"),
        ("URN:ISBN:0-306-40615-2", "urn:ISBN:9780306406157"),
        ("ISBN-13: 978-0-306-40615-7", "urn:ISBN:9780306406157"),
        ("ISBN 10: 0 306 40615 2", "urn:ISBN:9780306406157"),
        ("ISBN 0-306-40615-2 (pbk.) : $12.95", "urn:ISBN:9780306406157"),
    ],
)
def test_standard_numbers(text, urn):
    assert recognize(text).urn == urn


@pytest.mark.parametrize(
    ("text", "code", "cause"),
    [
        ("urn:issn:1560-1561", "bad-issn", "ISSN 1560-1561 has a wrong check digit (expected 0)"),
        ("ISSN 1560-156", "bad-issn", "NNNN-NNNC"),
        ("urn:isbn:0306406153", "bad-isbn", "(expected 2)"),
        ("ISBN 978-0-306-40615-0", "bad-isbn", "(expected 7)"),
        ("ISBN 978-0-306-40615-77", "bad-isbn", "10 digits"),
        ("ISBN 978 0 306 40615 77", "bad-isbn", "10 digits"),
        ("info:pmid", "bad-info-uri", '"/"'),
        ("info:1a/b", "bad-info-uri", "namespace"),
        ("info:doi/", "bad-info-uri", "no identifier"),
    ],
)
def test_a_faulty_identifier_names_nothing(text, code, cause):
    *uris, fault = recognize(text)
    assert uris == [None, None, None]
    assert fault[0] == code
    assert cause in fault[1]


def test_an_unescaped_info_uri_is_repaired_and_reported():
    reading = recognize("info:pii/a<b")
    assert (reading.info, reading.fault[0]) == ("info:pii/a%3Cb", "bad-info-uri")


@pytest.mark.parametrize(
    ("text", "urn", "is_faulty"),
    [
        ("Example Quarterly | v3 | ISSN 0259-000x", "urn:ISSN:0259-000X", False),
        ("Example Quarterly <urn:ISSN:1560-1560>", "urn:ISSN:1560-1560", False),
        ("ISSN 1560-1561, eISSN 0259-000X", "urn:ISSN:0259-000X", False),
        ("Example Quarterly (ISSN 1560-1561)", None, True),
        ("Example Quarterly, p1560-1560", None, False),
        ("ISSN 1560-15601", None, False),
    ],
)
def test_find_issn(text, urn, is_faulty):
    reading = find_issn(text)
    assert (reading.urn, reading.fault is not None) == (urn, is_faulty)


@pytest.mark.parametrize(
    ("uri", "namespace"),
    [("info:ISBN/1", "isbn"), ("info:pmid/1", None), ("info:pii/1", None), ("http://example.org/", None)],
)
def test_unregistered_namespace(uri, namespace):
    assert unregistered_namespace(uri) == namespace
