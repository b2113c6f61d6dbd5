"""The pages, citations and descriptions of a catalogue that has a name and a public address."""

import csv
import html
import io
import re
from xml.etree import ElementTree

import extruct
import httpx
import pytest
import rdflib
from rdflib.compare import isomorphic
from rdflib.namespace import DCTERMS, FOAF, RDF, RDFS, VOID

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.embedded import search_index
from kernel_rdf.model.namespaces import LABEL, SCHEMA
from kernel_rdf.web import create_app, service
from kernel_rdf.web.application import application_for
from kernel_rdf.web.routes import crawling, dump
from kernel_rdf.web.searches import Search
from kernel_rdf.web.settings import Settings
from kernel_rdf.web.views.dates import readable_date, readable_typed_date
from kernel_rdf.web.views.facts import Facts
from kernel_rdf.web.workers import exporting
from tests.support import EXAMPLES
from tests.web.serving import MARKUP, code_of, running

BASE = "https://library.example/cat"
LICENSE = "https://creativecommons.org/licenses/by/4.0/"
ORCID = "https://orcid.org/0000-0002-1825-0097"
AWKWARD = f"=1+1 }}\\input{{x}} 5% & _\r\nER  - \nTY  - X\x0b{MARKUP}"
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
HIDDEN = {"info:ark/99999/fk4draft", "info:ark/99999/gone", "info:ark/99999/quiet"}
PRINTS = EXAMPLES / "photographs"
_MORE = f"""
erc:
who: Moss, C; Carberry, Josiah ({ORCID}); University of Example, Northtown
what: Tide logs
when: 1846, 1855-1857
where: doi:10.5072/fk2logs
type: Dataset
subject: Tides & currents
rights: {LICENSE}

:: ark:/99999/gone
_status: unavailable | lost
_target: https://gone.example/

:: ark:/99999/quiet
_export: no
"""


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("site") / "catalog") as opened:
        awkward = kernel_rdf.Record(who=AWKWARD, what=AWKWARD, subject=AWKWARD, where="ark:/99999/awkward")
        opened.load([*kernel_rdf.read(sorted(EXAMPLES.glob("*.anvl"))), *kernel_rdf.parse(_MORE), awkward])
        opened.load(PRINTS / "prints.anvl", map=PRINTS / "map.csv")
        opened.describe(kernel_rdf.Record(what=MARKUP, who="Example Library", rights=LICENSE, description="Papers."))
        yield opened


@pytest.fixture(scope="module")
def site(catalog):
    with running(create_app(catalog, base=BASE)) as client:
        yield client


def embedded(response):
    found = extruct.extract(response.text, syntaxes=["json-ld"])["json-ld"]
    return [item for item in found if item.get("@context") == SCHEMA]


def signposts(response):
    found = {}
    for target, relation in re.findall(r'<([^>]*)>; rel="([^"]*)"', response.headers["Link"]):
        found.setdefault(relation, []).append(target)
    return found


def links_on(response):
    return {
        html.unescape(text): html.unescape(to) for to, text in re.findall('href="(.*?)".*?>(.*?)</a>', response.text)
    }


def graph_of(response):
    return rdflib.Graph().parse(data=response.text, format=response.headers["Content-Type"].partition(";")[0])


def addresses_in(response):
    return [it.text for it in ElementTree.fromstring(response.content).iterfind(".//{*}loc")]


@pytest.mark.parametrize(
    ("derived", "words"),
    [
        ("{1846,1855..1857}", "1846 and 1855–1857"),
        ("{..1800,1846,1900..}", "until 1800, 1846 and from 1900"),
        ("1967-03/1967-04", "March 1967 to April 1967"),
        ("2014-02-05T23:00:00-07:00", "5 February 2014, 23:00 UTC-07:00"),
        ("1970?", "perhaps 1970"),
        ("185X", "1850s"),
        ("18XX", "1800–1899"),
        ("-0043", "44 BCE"),
        *((text, text) for text in ("1914-21", "2001-02-30", "9/7/2016", "{a}", "{}", "..", "", "192?", "1990/1980")),
    ],
)
def test_dates_read_as_people_write_them(derived, words):
    assert readable_date(derived) == words


def test_typed_dates_keep_their_words():
    assert [*map(readable_typed_date, ["[:] 19411123", "ca. 1880", "981207"])] == [
        "23 November 1941",
        "ca. 1880",
        "981207",
    ]


def test_names_subjects_years_and_addresses_are_links(site):
    links = links_on(site.get("/id/doi:10.5072/fk2logs"))
    assert (links[ORCID], links[LICENSE]) == (ORCID, LICENSE)
    assert links["1846 and 1855–1857"] == "/cat/search?when=1846-1857"
    for text in ("Moss, C", "Tides & currents", "Dataset", "1846 and 1855–1857"):
        assert "doi:10.5072/FK2LOGS" in site.get(links[text]).text
    assert "https://gone.example/" not in links_on(site.get("/id/ark:/99999/gone")).values()


def test_citations(site):
    text, ris, bibtex = (site.get(f"/id/ark:/99999/fk4emma?format={it}").text for it in ("citation", "ris", "bibtex"))
    assert text == "Jane Austen (1815). Emma. https://n2t.net/ark:99999/fk4emma\n"
    assert ris.startswith("TY  - GEN\r\nAU  - Austen, Jane\r\nTI  - Emma\r\nPY  - 1815\r\n")
    assert "{ark_99999_fk4emma,\n  author = {Austen, Jane},\n  title = {{Emma}},\n  year = {1815},\n" in bibtex
    bibtex = site.get("/id/doi:10.5072/fk2logs", headers={"Accept": "application/x-bibtex"}).text
    assert all(it in bibtex for it in ("{University of Example, Northtown}}", "{10.5072/FK2LOGS}", "1846 and 1855"))


def test_text_stays_text_in_citations(site):
    ris, bibtex = (site.get(f"/id/ark:/99999/awkward?format={it}").text for it in ("ris", "bibtex"))
    assert [line[:2] for line in ris.splitlines()] == ["TY", "AU", "TI", "KW", "UR", "ID", "ER", ""]
    assert (
        r"title = {{=1+1 \textbraceright{}\textbackslash{}input\textbraceleft{}x\textbraceright{} 5\% \& \_ ER"
        in bibtex
    )
    assert (len(bibtex.splitlines()), bibtex.count("{")) == (6, bibtex.count("}"))


@pytest.mark.parametrize("path", ["/", "/search?q=onerror", "/id/ark:/99999/awkward", "/vocab/", "/opensearch.xml"])
def test_text_stays_text_in_pages(site, path):
    assert not re.search("<img|<script>", site.get(path).text)


def test_a_record_embeds_schema_org_and_gives_signposts(site):
    response = site.get("/id/ark:/99999/fk4emma")
    ((work,), links) = embedded(response), signposts(response)
    assert (work["@type"], work["name"], work["creator"]) == ("CreativeWork", "Emma", {"name": "Jane Austen"})
    assert links["cite-as"] == ["https://n2t.net/ark:99999/fk4emma"] == [work["@id"]]
    assert len(links["describedby"]) == 5
    for target in links["describedby"]:
        described = site.get(target.removeprefix(BASE))
        assert (
            f'{target}>; rel="describedby"; type="{described.headers["Content-Type"].partition(";")[0]}"'
            in response.headers["Link"]
        )
        assert signposts(described) == {"describes": [f"{BASE}/id/info:ark/99999/fk4emma"]}
    assert embedded(site.get("/id/ark:/99999/awkward"))[0]["name"].split() == AWKWARD.split()


def test_derived_links_reach_both(site):
    response = site.get("/id/doi:10.5072/fk2logs")
    ((work,), links) = embedded(response), signposts(response)
    assert (work["@type"], work["license"]) == ("Dataset", LICENSE)
    assert [(it["name"][:4], it.get("@id")) for it in work["creator"]] == [
        ("Moss", None),
        ("Carb", ORCID),
        ("Univ", None),
    ]
    assert (links["author"], links["license"], links["type"][-1]) == ([ORCID], [LICENSE], SCHEMA + "Dataset")


@pytest.mark.parametrize(
    "element",
    [
        *(f"who: Moss, C; Carberry, J{it}; Ruiz, A" for it in (f" (=) {ORCID}", f" <{ORCID}>", f"; {ORCID}")),
        f"who: Moss, C; Carberry, J ORCID: {ORCID[-19:]}; Ruiz, A",
        'datacite: <resource xmlns="http://datacite.org/schema/kernel-4"><creators>'
        + "".join(
            f"<creator><creatorName>{name}</creatorName>{further}</creator>"
            for name, further in [
                ("Moss, C", ""),
                ("Carberry, J", f'<nameIdentifier nameIdentifierScheme="ORCID">{ORCID[-19:]}</nameIdentifier>'),
                ("Ruiz, A", ""),
            ]
        )
        + "</creators></resource>",
    ],
)
def test_an_orcid_stays_with_its_name(element):
    (record,) = kernel_rdf.parse(element)
    assert Facts(record).agents("creator") == [("Moss, C", ""), ("Carberry, J", ORCID), ("Ruiz, A", "")]


def test_a_subject_with_no_resolver_is_cited_by_its_page_only_at_a_public_address(site, client):
    path = site.get("/search?q=fishing&format=json").json()["results"][0]["url"].removeprefix(BASE)
    assert signposts(site.get(path))["cite-as"] == [BASE + path]
    assert "cite-as" not in signposts(client.get(path))


def test_the_home_page_embeds_the_data_set(site):
    (dataset,) = embedded(site.get("/"))
    assert (dataset["@type"], dataset["name"], dataset["license"]) == ("Dataset", MARKUP, LICENSE)
    assert (dataset["description"][:8], len(dataset["description"]) >= 50) == ("Papers. ", True)
    assert dataset["distribution"]["contentUrl"] == f"{BASE}/dump.nt"


def test_the_sitemap_lists_each_public_record(site, catalog, monkeypatch):
    assert f"Sitemap: {BASE}/sitemap.xml\n" in site.get("/robots.txt").text
    public = [f"{BASE}/id/{it}" for it in sorted({it.subject for it in catalog.records()} - HIDDEN)]
    assert addresses_in(site.get("/sitemap.xml")) == public
    monkeypatch.setattr(crawling, "ADDRESSES_IN_A_SITEMAP", 6)
    with running(create_app(catalog, base=BASE)) as client:
        index = client.get("/sitemap.xml")
        parts = [addresses_in(client.get(it.removeprefix(BASE))) for it in addresses_in(index)]
        assert ("<sitemapindex" in index.text, len(parts), [it for part in parts for it in part]) == (True, 3, public)
        assert [client.get(f"/sitemap.xml?page={it}").status_code for it in (0, 4, "x")] == [404] * 3


@pytest.mark.parametrize("subject", [*sorted(HIDDEN), "info:ark/99999/fk4tides"])
def test_what_is_not_public_is_not_indexed(site, subject):
    page, turtle = site.get(f"/id/{subject}"), site.get(f"/id/{subject}?format=turtle")
    signs = [
        'content="noindex"' in page.text,
        not embedded(page),
        *("X-Robots-Tag" in it.headers for it in (page, turtle)),
    ]
    assert signs == [subject in HIDDEN] * 4


@pytest.mark.parametrize("accept", ["text/turtle", "application/rdf+xml", "application/ld+json"])
def test_void_and_the_service_description(site, catalog, accept):
    void, service = (graph_of(site.get(it, headers={"Accept": accept})) for it in ("/.well-known/void", "/sparql"))
    dataset, endpoint = void.value(None, RDF.type, VOID.Dataset), rdflib.URIRef(f"{BASE}/sparql")
    said = [void.value(dataset, it).toPython() for it in (DCTERMS.title, DCTERMS.license, VOID.entities, VOID.dataDump)]
    assert said == [MARKUP, LICENSE, catalog.summary().records, f"{BASE}/dump.nt"]
    assert str(void.value(void.value(dataset, DCTERMS.publisher), FOAF.name)) == "Example Library"
    assert void.value(dataset, VOID.sparqlEndpoint) == endpoint
    assert service.value(service.value(None, SD.endpoint, endpoint), SD.supportedLanguage) == SD.SPARQL11Query


def test_the_dump_has_every_public_record(site, catalog, monkeypatch):
    monkeypatch.setattr(dump, "SUBJECTS_LISTED_AT_ONCE", 4)
    public = kernel_rdf.to_graph(it for it in catalog.records() if it.subject not in HIDDEN)
    assert isomorphic(graph_of(site.get("/dump.nt")), public)
    assert (site.head("/dump.nt").status_code, "Content-Length" in site.head("/dump.nt").headers) == (200, False)


def test_a_dump_that_a_load_overtakes_is_broken_off(site, monkeypatch):
    listed = dump.subjects_from
    monkeypatch.setattr(dump, "SUBJECTS_LISTED_AT_ONCE", 4)
    monkeypatch.setattr(dump, "subjects_from", lambda it, offset, count: listed(it, offset + bool(offset), count))
    with pytest.raises(httpx.RemoteProtocolError):
        site.get("/dump.nt")


def test_dumps_and_downloads_are_limited(catalog, monkeypatch):
    served = service.Service(catalog, Settings())
    with running(application_for(served)) as client:
        while served.dumps.acquire(blocking=False):
            pass
        assert code_of(client.get("/dump.nt")) == (503, "busy")
        served.dumps.release()
        assert [client.get("/dump.nt").status_code for _ in range(2)] == [200, 200]
    served.stop()
    monkeypatch.setattr(exporting, "DOWNLOADED_RECORDS", 2)
    with pytest.raises(kernel_rdf.KernelError, match="at most 2 records"):
        exporting.search_results(served.recipe, Search(), "csv", 2**20)


def test_search_answers_programs(site):
    found = site.get("/search?q=tide&sort=year&format=json").json()
    assert (found["total"], [it["identifier"] for it in found["results"]]) == (
        2,
        ["doi:10.5072/FK2LOGS", "ark:/99999/fk4tides"],
    )
    assert found["results"][0]["matches"][0] == {"label": "what", "text": "Tide logs", "spans": [[0, 4]]}
    assert found["facets"]["type"] == [{"value": "Dataset", "count": 1}]
    assert site.get("/search?q=tide&type=dataset&format=json").json()["total"] == 1


def test_the_next_page_of_json(client):
    first = client.get("/search?q=pamphlet&format=json&page=2").json()
    last = client.get(first["next"]).json()
    assert (len(first["results"]), len(last["results"]), last["next"]) == (20, 5, None)


@pytest.mark.parametrize("query", ["sort=size", "decade=1951", "format=pdf", "format=json&when=x", "format=csv&sort=x"])
def test_bad_fields_are_refused(site, query):
    assert site.get(f"/search?{query}").status_code == 400


def test_a_match_outside_the_title_is_explained(site):
    assert "about-what:</span> <bdi><mark>Courtship</mark>" in site.get("/search?q=courtship").text


@pytest.mark.parametrize("name", ["csv", "anvl", "turtle"])
def test_downloads_hold_all_the_results(client, name):
    response = client.get(f"/search?q=pamphlet&page=2&format={name}")
    assert (len(kernel_rdf.parse(response.content, name)), response.headers["Content-Disposition"][:10]) == (
        45,
        "attachment",
    )


def test_no_downloaded_cell_is_a_formula(site):
    _, row = csv.reader(io.StringIO(site.get("/search?q=onerror&format=csv").text, newline=""))
    assert (row[0][:5], [cell for cell in row if cell.startswith("=")]) == ("'=1+1", [])


def test_estimated_counts_are_marked(site, monkeypatch):
    monkeypatch.setattr(search_index, "MOST_COUNTED", 2)
    assert "estimated from a random 2" in site.get("/search?when=1000-").text


def test_the_vocabulary_has_the_catalogues_labels_and_map(site, catalog):
    photographer = rdflib.URIRef(LABEL + "photographer")
    assert (photographer, RDFS.subPropertyOf, DCTERMS.creator) in graph_of(site.get("/vocab/kernel.ttl"))
    assert links_on(site.get("/vocab/"))["SPARQL"] == "/cat/sparql"
    with running(create_app(catalog, map=PRINTS / "map.csv")) as client:
        assert "Who took the picture" in client.get("/vocab/photographer").text


@pytest.mark.parametrize(
    ("name", "end"), [("who", "/h1"), ("h1", "/h1"), ("layout", "terms#layout"), ("label:shelf_mark", "#shelf_mark")]
)
def test_one_term(site, name, end):
    (subject,) = set(graph_of(site.get(f"/vocab/{name}", headers={"Accept": "text/turtle"})).subjects())
    assert (str(subject).endswith(end), subject in site.get(f"/vocab/{name}").text) == (True, True)
    assert code_of(site.get(f"/vocab/{name}x")) == (404, "not-found")
