import pytest
from starlette.applications import Starlette
from starlette.routing import Mount

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.web import create_app
from tests.web.serving import AWKWARD_SUBJECTS, EMMA, code_of, running


def target_of(response):
    return response.status_code, response.headers.get("Location")


@pytest.mark.parametrize("name", ["urn:ISSN:0259-000X", "urn:issn:0259000x", "urn%3AISSN%3A0259-000X"])
def test_n2l_goes_to_the_first_location(client, name):
    assert target_of(client.get(f"/uri-res/N2L?{name}")) == (303, "https://serial.example/first")


def test_n2ls_lists_the_locations_in_order(client):
    response = client.get("/uri-res/N2Ls?urn:ISSN:0259-000X")
    assert response.headers["Content-Type"].startswith("text/uri-list")
    assert response.text == "# urn:ISSN:0259-000X\r\nhttps://serial.example/first\r\nhttps://serial.example/second\r\n"


def test_n2ls_has_the_locations_of_every_record_of_a_subject(client):
    lines = client.get("/uri-res/N2Ls?ark:/99999/fk4shared").text.splitlines()
    assert sorted(lines[1:]) == ["https://one.example/", "https://two.example/"]


@pytest.mark.parametrize("name", [AWKWARD_SUBJECTS[0], AWKWARD_SUBJECTS[2], AWKWARD_SUBJECTS[5], AWKWARD_SUBJECTS[6]])
def test_the_query_string_is_the_identifier_as_it_stands(client, name):
    response = client.verbatim(f"/uri-res/N2C?{name}", Accept="text/turtle")
    assert kernel_rdf.parse(response.text)[0].subject == name


def test_a_doi_without_a_location_goes_to_its_public_resolver(client):
    assert target_of(client.get("/uri-res/N2L?doi:10.5072/fk2frank")) == (303, "https://doi.org/10.5072/FK2FRANK")


@pytest.mark.parametrize(
    ("target", "refusal"),
    [
        ("/uri-res/N2L", (400, "bad-request")),
        ("/uri-res/N2R?urn:ISSN:0259-000X", (404, "not-found")),
        ("/uri-res/N2L?urn:ISSN:1560-1560", (404, "not-found")),
        ("/uri-res/N2L?https://elsewhere.example/", (404, "not-found")),
        ("/uri-res/N2L?urn:example:nowhere", (404, "no-location")),
        ("/ark:/99999/none", (404, "not-found")),
        ("/ark:/99999/none?info", (404, "not-found")),
        ("/ark:", (404, "not-found")),
    ],
)
def test_refusals(client, target, refusal):
    assert code_of(client.get(target)) == refusal


@pytest.mark.parametrize(
    "ark", ["ark:/99999/fk4emma", "ark:99999/fk4-emma.", "ARK:/99999/fk4emma", "ark%3A/99999/fk4emma"]
)
def test_an_ark_goes_to_its_object(client, ark):
    assert target_of(client.get(f"/{ark}")) == (302, EMMA)


@pytest.mark.parametrize("inflection", ["?", "??", "?info", "%3F", "%3F%3F", "%3Finfo"])
def test_an_inflection_gives_the_erc(client, inflection):
    response = client.verbatim(f"/ark:/99999/fk4varieties{inflection}", Accept="text/html")
    assert response.headers["Content-Type"] == "text/plain; charset=utf-8"
    assert str(kernel_rdf.parse(response.text)[0].get("support-what")) == "Permanent"


def test_an_ezid_record_is_retold_as_an_erc(client):
    (tides,) = kernel_rdf.parse(client.get("/ark:/99999/fk4tides?info").text)
    assert (tides.dialect, tides.is_complete) == ("erc", True)
    assert str(tides.what) == "Tide tables; 100% of the northern stations"
    assert client.get("/ark:/99999/fk4draft?info").text.startswith("erc:\nwho: (:unav)\nwhat: Untitled accession\n")


def test_only_http_locations_are_redirected_to(client):
    assert target_of(client.get("/ark:/99999/fk4hostile")) == (303, "/id/info:ark/99999/fk4hostile")
    assert "javascript" not in client.get("/uri-res/N2Ls?ark:/99999/fk4hostile").text


def test_a_location_cannot_add_a_header(client):
    response = client.get("/ark:/99999/fk4header")
    assert target_of(response) == (302, "https://xn--bcher-kva.example/%C3%A9%0D%0ASet-Cookie:a=b")
    assert "Set-Cookie" not in response.headers


PUBLIC = "https://ids.example/cat"
TARGETS = {
    "bare": [],
    "self": [f"{PUBLIC}/ark:/99999/self"],
    "respelled": ["http://WWW.ids.example:80/x/../cat/ark%3A99999/re-spelled"],
    "service": [f"{PUBLIC}/uri-res/N2L?ark:/99999/service"],
    "global": ["http://n2t.net/ark:/99999/global"],
    "ping": [f"{PUBLIC}/ark:/99999/pong"],
    "pong": [f"{PUBLIC}/ark:/99999/ping"],
    "second": [f"{PUBLIC}/ark:/99999/second", "https://files.example/second"],
    "alias": [f"{PUBLIC}/ark:/99999/second"],
    "beside": ["https://ids.example/viewer/ark:/99999/beside"],
    "elsewhere": ["https://viewer.example/ark:/99999/elsewhere"],
}


@pytest.fixture(scope="module", params=["base URL", "Host", "X-Forwarded-Host", "Forwarded"])
def public(request, tmp_path_factory):
    """A server that learns its public name in one of four ways."""
    with Catalog(tmp_path_factory.mktemp("loops") / "catalog") as catalog:
        catalog.load([kernel_rdf.Record(where=[f"ark:/99999/{name}", *urls]) for name, urls in TARGETS.items()])
        is_told = request.param == "base URL"
        app = create_app(catalog, base=PUBLIC) if is_told else Starlette(routes=[Mount("/cat", create_app(catalog))])
        with running(app) as client:
            if not is_told:
                client.headers[request.param] = "host=" * (request.param == "Forwarded") + "ids.example"
            yield client


@pytest.mark.parametrize("name", ["bare", "self", "respelled", "service", "global", "ping"])
def test_an_ark_that_would_come_back_goes_to_its_page(public, name):
    assert target_of(public.get(f"/cat/ark:/99999/{name}")) == (303, f"/cat/id/info:ark/99999/{name}")


@pytest.mark.parametrize("name", ["self", "service", "ping"])
def test_n2l_does_not_come_back_either(public, name):
    assert code_of(public.get(f"/cat/uri-res/N2L?ark:/99999/{name}")) == (404, "no-location")


@pytest.mark.parametrize(
    ("name", "owner"), [("second", "second"), ("alias", "second"), ("beside", "beside"), ("elsewhere", "elsewhere")]
)
def test_the_first_location_that_leads_away_is_taken(public, name, owner):
    assert target_of(public.get(f"/cat/ark:/99999/{name}")) == (302, TARGETS[owner][-1])


def test_nobody_is_sent_to_a_withdrawn_object(tmp_path):
    statuses = {"gone": "_status: unavailable | <lost>", "soon": "_status: reserved", "quiet": "_export: no"}
    text = "".join(f":: ark:/99999/{name}\n_target: https://a.example/\n{line}\n" for name, line in statuses.items())
    Catalog(tmp_path).load(kernel_rdf.parse(text))
    with running(create_app(tmp_path)) as client:
        assert target_of(client.get("/ark:/99999/quiet")) == (302, "https://a.example/")
        for name in ("gone", "soon"):
            assert target_of(client.get(f"/ark:/99999/{name}")) == (303, f"/id/info:ark/99999/{name}")
            assert code_of(client.get(f"/uri-res/N2L?ark:/99999/{name}")) == (410, "no-location")
            assert "a.example" not in client.get(f"/uri-res/N2Ls?ark:/99999/{name}").text
        page = client.get("/id/info:ark/99999/gone").text
        assert "it has been withdrawn.</strong> The reason given is: &lt;lost&gt;" in page


ARKS = """
success: doi:10.5072/FK2A | ark:/99999/stated
_target: https://a.example/stated

:: doi:10.15144/S4-X
_target: https://a.example/ruled

:: ark:/99999/dir
_target: https://a.example/dir/

:: ark:/99999/dir/own
_target: https://b.example/own#top

:: ark:/99999/host
_target: https://a.example

:: ark:/99999/loop
_target: https://ids.example/cat/ark:/99999/loop/x

:: ark:/99999/gone
_target: https://a.example/gone
_status: unavailable
"""


@pytest.fixture(scope="module")
def passing(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("suffixes") / "catalog") as catalog:
        catalog.load([*kernel_rdf.parse(ARKS), kernel_rdf.Record(what="Far", where="https://c.example/ark:/99999/far")])
        with running(create_app(catalog, base=PUBLIC, suffix_passthrough=True)) as client:
            yield client


@pytest.mark.parametrize(
    ("ark", "target"),
    [
        ("99999/stated", (302, "https://a.example/stated")),
        ("c5144/s4-x", (302, "https://a.example/ruled")),
        ("c5144/s4%2dx", (302, "https://a.example/ruled")),
        ("99999/dir/a-b/c%20d%3Fe.pdf", (302, "https://a.example/dir/a-b/c%20d%3Fe.pdf")),
        ("99999/dir/own.v2/p1", (302, "https://b.example/own.v2/p1#top")),
        ("99999/host/p1", (302, "https://a.example/p1")),
        ("99999/loop/x", (303, "/cat/id/info:ark/99999/loop")),
        ("99999/gone/x", (303, "/cat/id/info:ark/99999/gone")),
        *((f"99999/{it}", (404, None)) for it in ("host.b.example", "dirx", "dir/../x", "dir/a/%2E%2E/%2e%2e/x")),
    ],
)
def test_shadows_and_suffixes(passing, ark, target):
    assert target_of(passing.verbatim(f"/cat/ark:/{ark}")) == target


def test_suffixes_pass_only_if_that_is_asked_for(client):
    assert code_of(client.get("/ark:/99999/fk4emma/page2")) == (404, "not-found")


@pytest.mark.parametrize(("asked", "ark"), [("far", "far"), ("stated", "stated"), ("d-ir/x", "dir")])
def test_a_description_names_its_ark(passing, asked, ark):
    response = passing.get(f"/ark:99999/{asked}?info")
    assert response.headers["Link"] == f'<{PUBLIC}/ark:/99999/{ark}>; rel="describes"'
    assert [it.text for it in kernel_rdf.parse(response.text)[0].where].count(f"ark:/99999/{ark}") == 1


def test_the_resolver_says_where_it_is(client, passing):
    assert [it.get("/.well-known/ark").text for it in (client, passing)] == ["/\n", "/cat/\n"]
