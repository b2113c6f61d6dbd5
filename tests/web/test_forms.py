import html
import re

import pytest

import kernel_rdf
from tests.links.site import running_site
from tests.support import EXAMPLES
from tests.web.serving import code_of


def titles_on(response):
    return re.findall(r'<li>\n<a href="/id/[^>]*>([^<]*)', response.text)


def converted(client, text, **fields):
    """The output, or None, and the codes of the problems."""
    page = client.post("/convert", data={"text": text, **fields}).text
    output = re.search("(?s)<pre>(.*)</pre>", page)
    return output and html.unescape(output[1]), re.findall(r'"soft">\[([a-z-]+)\]</code>', page)


def test_paging_gives_each_record_once(client):
    pages = [client.get("/search", params={"q": "pamphlet", "page": number}) for number in (1, 2, 3, 4)]
    assert sorted(title for page in pages for title in titles_on(page)) == sorted(f"Pamphlet {n}" for n in range(45))
    assert ['rel="next"' in page.text for page in pages] == [True, True, False, False]


def test_search_by_who_and_years(client):
    assert titles_on(client.get("/search?who=abara&when=2005-2006&q=book")) == ["Book"]


@pytest.mark.parametrize("typed", ["urn:ISSN:0259-000X", " 0259-000x ", "ISSN 0259-000X"])
@pytest.mark.parametrize("path", ["/", "/search"])
def test_an_identifier_goes_to_its_record(client, path, typed):
    response = client.get(path, params={"q": typed})
    assert (response.status_code, response.headers["Location"]) == (303, "/id/urn:ISSN:0259-000X")


def test_an_identifier_without_a_record_is_searched_for(client):
    response = client.get("/search?q=ISSN 1945-9475")
    assert "No record is named <code>urn:ISSN:1945-9475" in response.text
    assert titles_on(response) == ["On the Tendency of Species to form Varieties"]


@pytest.mark.parametrize("query", ["page=0", "page=x", "page=" + "9" * 5000, "when=soon", "q=%FF", "q=" + "a+" * 400])
def test_a_bad_search_is_refused(client, query):
    assert client.get(f"/search?{query}").status_code == 400


@pytest.mark.parametrize("words", ['"', "a OR b*", "\0", "<blink>", "who:x", "page:999999999"])
def test_search_words_are_never_syntax(client, words):
    response = client.get("/search", params={"q": words})
    assert (response.status_code, "<blink>" in response.text, titles_on(response)) == (200, False, [])


@pytest.mark.parametrize("syntax", ["", "json-ld", "rdf-xml", "ntriples"])
def test_anvl_goes_to_rdf_and_back(client, syntax):
    text = "erc:\r\nwho:, Müller, A\r\nwhat: <Tides> & more\r\nwhen: 2001\r\nwhere: doi:10.5072/t\r\n"
    rdf, problems = converted(client, text, to=syntax)
    assert (rdf, problems) == (kernel_rdf.serialize(kernel_rdf.parse(text), syntax or "turtle"), [])
    assert converted(client, rdf) == (text.replace("\r", ""), [])


def test_problems_are_shown_once_beside_the_output(client):
    output, problems = converted(client, "erc:\nwhat: Tides\nwhere: ISSN 1560-1561\n")
    assert ('"Tides"' in output, problems) == (True, ["missing-h", "bad-issn"])
    assert converted(client, "@prefix : <", **{"from": "turtle"}) == (None, ["rdf-syntax"])


def test_what_is_pasted_is_never_a_path_or_an_address(client, tmp_path):
    (file := tmp_path / "secret.txt").write_text("Austen")
    with running_site() as site:
        url = site.add("/context", 200)
        entity = f'<!DOCTYPE r [<!ENTITY e SYSTEM "{file.as_uri()}">]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        entity += '<r:Description r:about="urn:a:b"><title xmlns="http://purl.org/dc/terms/">&e;</title></r:Description></r:RDF>'
        for text in (str(EXAMPLES / "books.anvl"), "-", url, f'{{"@context": "{url}", "@id": "urn:a:b"}}', entity):
            output, problems = converted(client, text)
            assert problems
            assert "Austen" not in (output or "")
    assert site.requests == []


@pytest.mark.parametrize(
    "text", ["[" * 50_000, "<a> <b> " + "[ <b> " * 20_000, "\0\1\2"], ids=["json", "turtle", "binary"]
)
def test_hostile_text_gives_a_problem(client, text):
    output, problems = converted(client, text)
    assert (output, len(problems)) == (None, 1)


def test_bad_conversions_are_refused(client):
    assert code_of(client.post("/convert", data={"text": "a: b", "to": "pdf"})) == (400, "bad-argument")
    assert code_of(client.post("/convert", data={"text": "x" * 2**20})) == (413, "body-too-large")
    assert code_of(client.post("/convert", json={})) == (415, "unsupported-media-type")
