import io
import shutil
import tempfile
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

import pytest
import rdflib

from kernel_rdf.publish import build_vocabulary
from tests.publish.servers import apache_command, nginx_command, serving

HOST = "https://library.example"
ODD = "/a%20b/$host;'(x)*+%22%7B%25%5C/caf%C3%A9/"
# Each site's path, and its label namespace below that.
SITES = {"/vocab/": "label#", "/deep/": "own/terms/", "/hash/": "own/v1.0#", "/flat/": "", ODD: "own/"}
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8"


@pytest.fixture(scope="module", params=[apache_command, nginx_command], ids=["apache", "nginx"])
def port(request):
    # Under root, Apache's workers are another user, who may not enter pytest's folders.
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        build_vocabulary(home / "root")
        snippets = [home / "root" / "nginx.conf"]
        for number, (path, below) in enumerate(SITES.items()):
            folder = home / f"root{unquote(path)}"
            labels = io.StringIO("Shelf mark: 1\ncafé: 2\n")
            build_vocabulary(folder, base=HOST + path, labels=labels, label_namespace=HOST + path + below)
            (folder / "notes.txt").write_text("mine")
            snippets.append(shutil.copy(folder / "nginx.conf", home / f"site-{number}.conf"))
        for path in (home, *home.rglob("*")):
            path.chmod(0o755)
        with serving(request.param, home, snippets) as port:
            yield port


def get(port, path, accept=None):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET", path, headers={} if accept is None else {"Accept": accept})
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def redirect(port, path, accept=None):
    """Where a name leads on the same server, once it is certain that a file is there."""
    status, headers, _ = get(port, path, accept)
    assert status == 303
    assert "Accept" in headers["Vary"]
    assert headers["Access-Control-Allow-Origin"] == "*"
    target = urlsplit(urljoin(f"http://127.0.0.1:{port}{path}", headers["Location"]))
    assert target.netloc == f"127.0.0.1:{port}"
    assert get(port, target.path, accept)[0] == 200
    return unquote(target.path + (f"#{target.fragment}" if target.fragment else ""))


@pytest.mark.parametrize(
    ("accept", "name"),
    [
        (BROWSER, "index.html"),
        ("application/xhtml+xml", "index.html"),
        ("text/turtle", "kernel.ttl"),
        ("TEXT/Turtle; charset=utf-8", "kernel.ttl"),
        ("application/ld+json", "kernel.jsonld"),
        ('application/ld+json;profile="http://www.w3.org/ns/json-ld#compacted", */*;q=0.1', "kernel.jsonld"),
        ("application/rdf+xml", "kernel.rdf"),
        (None, "kernel.rdf"),
        ("*/*", "kernel.rdf"),
        ("image/png", "kernel.rdf"),
        ("text/html;q=0.1, text/turtle", "kernel.ttl"),
        ("text/turtle;q=0.5, application/ld+json ; q=0.8, text/html;q=0.2", "kernel.jsonld"),
        ("text/turtle;charset=utf-8;q=0.3, application/rdf+xml;q=1.0", "kernel.rdf"),
        ("application/rdf+xml,application/xhtml+xml;q=0.5, */*;q=0.1", "kernel.rdf"),
        ("application/ld+json, text/turtle", "kernel.jsonld"),
        ("text/html;q=0, text/turtle;q=0.001", "kernel.ttl"),
        ("text/turtle;q=0.0", "kernel.rdf"),
        ("application/rdf+xml;q=0, */*", "kernel.ttl"),
    ],
)
def test_the_site_leads_to_what_the_client_likes_best(port, accept, name):
    assert redirect(port, "/vocab/", accept) == f"/vocab/{name}"


@pytest.mark.parametrize("folder", ["/", *SITES])
@pytest.mark.parametrize(
    ("name", "anchor"), [("", ""), ("?a=b/c", ""), ("terms", ""), ("label", ""), ("1.0.0", ""), ("h13", "#h13")]
)
def test_names_in_any_folder(port, folder, name, anchor):
    assert redirect(port, folder + name, BROWSER) == f"{unquote(folder)}index.html{anchor}"
    assert redirect(port, folder + name, "text/turtle") == f"{unquote(folder)}kernel.ttl"


@pytest.mark.parametrize(
    ("folder", "name", "anchor"),
    [
        ("/deep/", "own/terms/shelf_mark", "#shelf_mark"),
        ("/deep/", "own/terms/caf%C3%A9", "#café"),
        ("/deep/", "own/terms/", ""),
        ("/hash/", "own/v1.0", ""),
        ("/flat/", "shelf_mark", "#shelf_mark"),
        (ODD, "own/shelf_mark", "#shelf_mark"),
    ],
)
def test_a_sites_own_labels(port, folder, name, anchor):
    assert redirect(port, folder + name, BROWSER) == f"{unquote(folder)}index.html{anchor}"
    assert redirect(port, folder + name, "application/ld+json") == f"{unquote(folder)}kernel.jsonld"


@pytest.mark.parametrize(
    ("name", "media_type"),
    [
        ("index.html", "text/html; charset=utf-8"),
        ("kernel.ttl", "text/turtle; charset=utf-8"),
        ("shapes.ttl", "text/turtle; charset=utf-8"),
        ("kernel.jsonld", "application/ld+json"),
        ("context.jsonld", "application/ld+json"),
        ("kernel.rdf", "application/rdf+xml"),
    ],
)
def test_files_have_their_types(port, site, name, media_type):
    status, headers, body = get(port, f"/{name}", BROWSER)
    assert (status, headers["Content-Type"], body) == (200, media_type, site[name])
    assert headers["Access-Control-Allow-Origin"] == "*"


def test_other_paths_are_left_alone(port):
    assert [get(port, f"/vocab/{name}")[0] for name in ("h8", "h130", "1x0x0", "absent")] == [404] * 4
    status, headers, body = get(port, "/vocab/notes.txt")
    assert (status, headers["Access-Control-Allow-Origin"], body) == (200, None, b"mine")
    assert get(port, "/flat/notes.txt")[::2] == (200, b"mine")


def test_the_folder_without_its_slash_leads_to_the_folder(port):
    status, headers, _ = get(port, "/vocab", "text/turtle")
    assert (status, urlsplit(headers["Location"]).path) == (301, "/vocab/")


def test_rdflib_finds_the_vocabulary_from_its_address(port, vocabulary):
    assert set(rdflib.Graph().parse(f"http://127.0.0.1:{port}/terms")) == set(vocabulary)
