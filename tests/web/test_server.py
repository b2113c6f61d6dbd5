import re
import socket
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from starlette.applications import Starlette
from starlette.routing import Mount

import kernel_rdf
from kernel_rdf.catalog import Catalog
from kernel_rdf.web import create_app
from tests.support import EXAMPLES, run_command
from tests.web.serving import BROWSER, OTHER_GRAPH, code_of, command_serving, running

PAGES = [
    "/",
    "/search?q=pamphlet&page=2",
    "/id/ark:/99999/fk4werther",
    "/sparql?query=SELECT*{?s?p?o}",
    "/convert",
    "/x",
]


def search_template(client, path="/opensearch.xml", **headers):
    return (
        ElementTree.fromstring(client.get(path, headers=headers).text).find("{*}Url[@type='text/html']").get("template")
    )


def test_it_starts_on_loopback_and_counts_what_is_not_public(client):
    assert re.fullmatch(
        r"warning: 1 record is not public .*\[not-public\]\nServing .* http://127\.0\.0\.1:.*\n", client.said
    )


def test_a_port_in_use(client, store):
    said = run_command("serve", "--store", store, "--port", client.base_url.port, status=2).stderr
    assert f"port {client.base_url.port}: it is already in use" in said


def test_a_mistyped_store_is_not_created(tmp_path):
    assert "catalogue" in run_command("serve", "--store", tmp_path / "typo", "--port", 0, status=2).stderr
    assert not (tmp_path / "typo").exists()


def test_without_the_extra_it_says_how_to_install_it(store):
    hide = "import sys; sys.modules.update(starlette=None, uvicorn=None, jinja2=None); import kernel_rdf.links"
    program = f"{hide}; from kernel_rdf.cli import main; sys.exit(main())"
    done = subprocess.run([sys.executable, "-c", program, "serve", "--store", store], capture_output=True, text=True)
    assert (done.returncode, done.stderr.endswith('pip install ".[serve]" [missing-extra]\n')) == (2, True)


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": 0},
        {"memory_limit": float("inf")},
        {"result_limit": "1"},
        {"workers": 0},
        {"base": "a.example"},
        {"base": "https://a.example//b"},
    ],
)
def test_wrong_options_are_refused(store, options):
    with pytest.raises(kernel_rdf.UsageError):
        create_app(store, **options)


def test_a_load_becomes_visible_everywhere(tmp_path):
    store, path, ask = tmp_path / "catalog", "/id/ark:/99999/fk4emma", "ASK { ?s dcterms:title 'Revised' }"
    run_command("load", EXAMPLES / "books.anvl", "--store", store)
    with command_serving(store) as client:
        tag = client.get(path).headers["ETag"]
        assert client.ask(ask).text == "false\n"
        run_command("load", "-", "--store", store, stdin="erc: Austen | Revised | 1816 | ark:/99999/fk4emma")
        assert "Revised" in client.get(path, headers={"If-None-Match": tag}).text
        assert "fk4emma" in client.get("/search?q=revised").text
        assert client.ask(ask).text == "true\n"


def test_a_store_that_fails_is_reported_to_the_operator_alone(tmp_path):
    told = []
    Catalog(tmp_path / "catalog").load(EXAMPLES / "books.anvl")
    with running(create_app(tmp_path / "catalog", on_warning=told.append)) as client:
        (tmp_path / "catalog").rename(tmp_path / "moved")
        for response in (client.get("/id/ark:/99999/fk4emma"), client.ask("ASK {}")):
            assert (response.status_code, str(tmp_path) in response.text) == (503, False)
    assert [problem.source for problem in told] == [str(tmp_path / "catalog")] * 2


def test_a_catalogue_brings_its_graph(store):
    with running(create_app(Catalog(store, graph=OTHER_GRAPH))) as client:
        assert client.ask("SELECT ?title { ?s dcterms:title ?title }").text == "title\r\nEmbargoed\r\n"


def test_mounted_under_a_path_every_link_stays_there(store):
    prefix = "/my%20library/catalog"
    with running(Starlette(routes=[Mount("/my library/catalog", create_app(store))])) as client:
        for path in PAGES:
            page = client.get(prefix + path, headers=BROWSER).text
            links = re.findall('(?:href|action)="(/[^"]*)', page)
            assert len(links) > 5
            assert all(link.startswith(prefix + "/") for link in links), path
        assert client.get(f"{prefix}/sparql?query=ASK{{}}").json()["boolean"] is True
        assert client.get(f"{prefix}/id/https://site.example/a%2Fb%20c").status_code == 200
        assert client.get(f"{prefix}/?q=0259-000X").headers["Location"] == f"{prefix}/id/urn:ISSN:0259-000X"
        assert search_template(client, f"{prefix}/opensearch.xml") == f"{client.url}{prefix}/search?q={{searchTerms}}"


def test_behind_a_proxy_the_base_url_decides(store):
    with running(create_app(store, base="https://library.example/cat/")) as client:
        for path in ("/", "/cat/", "/cat"):
            assert 'action="/cat/search"' in client.get(path).text
        assert search_template(client, Host="other.example") == "https://library.example/cat/search?q={searchTerms}"


def test_the_host_header_reaches_no_page_and_no_redirect(client):
    forged = {"Host": "forged.example", "X-Forwarded-Host": "forged.example"}
    for path in [*PAGES, "/?q=0259-000X", "/vocab", "/ark:/99999/fk4werther", "/sparql/"]:
        response = client.get(path, headers=forged | BROWSER)
        assert "forged" not in response.text + str(response.headers)
    assert code_of(client.get("/opensearch.xml", headers={"Host": 'a"><b'})) == (400, "bad-request")


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        (b"nonsense\r\n\r\n", b"400"),
        (b"GET * HTTP/1.0\r\n\r\n", b"404"),
        (b"GET /uri-res/N2L?0259-000X HTTP/1.0\r\n\r\n", b"302"),
    ],
)
def test_odd_requests(client, sent, status):
    with socket.create_connection((client.base_url.host, client.base_url.port)) as connection:
        connection.sendall(sent)
        assert connection.recv(100).split()[1] == status
