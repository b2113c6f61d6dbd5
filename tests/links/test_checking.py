import asyncio
import socket
import ssl
import subprocess
import threading

import pytest

import kernel_rdf
from kernel_rdf.links import LinkedRecord, check_links, following
from tests.links.site import check, check_all, records_at, running_site
from tests.support import require_program


def test_a_working_link_costs_one_head_request(site):
    link = check(site.add("/a", 200))
    assert (link.status, link.http_status, link.final_url) == ("ok", 200, None)
    assert site.page_requests == [("HEAD", "/a")]


@pytest.mark.parametrize("status", [304, 403, 404, 410, 500, 503, 302])
def test_a_link_is_broken_once_get_fails_too(site, status):
    link = check(site.add("/a", status))
    assert (link.status, link.code, link.http_status) == ("broken", "http-error", status)
    assert site.page_requests == [("HEAD", "/a"), ("GET", "/a")]


@pytest.mark.parametrize("head", [400, 403, 404, 405, 501, None])
def test_get_is_tried_when_head_is_refused_or_dropped(site, head):
    assert check(site.add("/a", lambda request: 200 if request.command == "GET" else head)).status == "ok"


@pytest.mark.parametrize("target", ["/login", "/nothing", "file:///no/such/file"])
@pytest.mark.parametrize(
    ("get", "code", "path"),
    [(200, "ok", None), (404, "http-error", None), ((302, {"Location": "/b"}), "temporary-redirect", "/b")],
)
def test_get_decides_when_head_is_redirected(site, target, get, code, path):
    site.add("/login", 200)
    site.add("/b", 200)
    link = check(site.add("/a", lambda request: get if request.command == "GET" else (301, {"Location": target})))
    assert (link.code, link.final_url) == (code, path and site.origin + path)
    assert {path for _, path in site.page_requests} <= {"/a", "/b"}


def test_a_later_hop_is_not_left_to_head_either(site):
    end = site.add("/b", lambda request: 200 if request.command == "GET" else (302, {"Location": "/login"}))
    link = check(site.add("/a", (301, {"Location": "/b"})))
    assert (link.code, link.final_url) == ("permanent-redirect", end)


@pytest.mark.parametrize(
    ("stated", "first", "second", "final"),
    [
        ("#p3", "", "", "#p3"),
        ("#p3", "#one", "", "#one"),
        ("#p3", "#one", "#two", "#two"),
        ("#p3", "#", "", "#"),
        ("", "#one", "", "#one"),
        ("", "", "", ""),
        ("#/item?id=a%20b", "", "", "#/item?id=a%20b"),
    ],
)
@pytest.mark.parametrize("status", [200, 404])
def test_a_fragment_lasts_until_a_redirect_gives_another(site, stated, first, second, final, status):
    end = site.add("/c", status)
    site.add("/b", (301, {"Location": "/c" + second}))
    url = site.add("/a", (301, {"Location": "/b" + first})) + stated
    link = check(url)
    assert (link.url, link.http_status, link.final_url) == (url, status, end + final)


def test_addresses_that_differ_in_fragment_share_their_requests(site):
    page, moved = site.add("/b", 200), site.add("/a", (301, {"Location": "/b"}))
    urls = [page + "#1", moved + "#1", page, moved + "#2", moved]
    told = []
    links = check_all(*urls, per_host=1, on_link=told.append)
    assert [link.url for link in links] == urls
    assert [link.final_url for link in links] == [None, page + "#1", None, page + "#2", page]
    assert [link.records[0].subject for link in links] == [f"info:ark/99999/fk4n{n}" for n in range(5)]
    assert sorted(told, key=links.index) == list(links)
    assert site.page_requests == [("HEAD", "/b"), ("HEAD", "/a"), ("GET", "/a"), ("GET", "/b")]


def test_no_body_is_read(site):
    def endless(request):
        if request.command == "HEAD":
            return 405
        request.begin(200, {"Content-Length": str(2**40)})
        site.closing.wait()
        return None

    assert check(site.add("/a", endless)).status == "ok"


@pytest.mark.parametrize(
    ("first", "second", "code"),
    [(301, 308, "permanent-redirect"), (301, 302, "temporary-redirect"), (303, 301, "temporary-redirect")],
)
def test_a_move_is_permanent_only_if_every_hop_is(site, first, second, code):
    site.add("/dir/b", (second, {"Location": "c?x=1"}))
    end = site.add("/dir/c?x=1", 200)
    link = check(site.add("/a", (first, {"Location": "/dir/b"})))
    assert (link.status, link.code, link.final_url) == ("redirected", code, end)


def test_a_redirect_to_nothing_is_broken(site):
    link = check(site.add("/a", (301, {"Location": "/gone"})))
    assert (link.status, link.http_status, link.final_url) == ("broken", 404, site.origin + "/gone")


def test_a_circle_of_redirects_ends(site):
    assert check(site.add("/a", (302, {"Location": "/a"}))).code == "too-many-redirects"
    assert site.page_requests == [("HEAD", "/a")] + [("GET", "/a")] * (following.MOST_REDIRECTS + 1)


def test_a_cookie_comes_back_within_one_check(site):
    gate = (302, {"Location": "/a", "Set-Cookie": "seen=1"})
    assert check(site.add("/a", lambda it: 200 if it.headers["Cookie"] == "seen=1" else gate)).status == "redirected"


@pytest.mark.parametrize(
    "target", ["file:///no/such/file", "javascript:void(0)", "http://[", "http://127.0.0.1:99999/"]
)
def test_only_http_redirects_are_followed(site, target):
    link = check(site.add("/a", (302, {"Location": target})))
    assert (link.status, link.code) == ("broken", "bad-url")


def test_addresses_beyond_ascii_are_escaped(site):
    site.add("/caf%C3%A9", (301, {"Location": "/th\xe9 vert"}))
    site.add("/th%E9%20vert", 200)
    assert check(site.origin + "/café#top").status == "redirected"


def test_a_closed_port_is_broken():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        link = check(f"http://127.0.0.1:{unheard.getsockname()[1]}/")
    assert (link.status, link.code, link.message) == ("broken", "no-connection", "no connection: Connection refused")


def test_an_unknown_host_is_broken(site, monkeypatch):
    def no_such_name(*_, **__):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", no_such_name)
    assert check(f"http://localhost:{site.server_port}/").code == "unknown-host"


def test_a_trickle_of_headers_does_not_stretch_the_timeout(site):
    def trickle(request):
        request.wfile.write(b"HTTP/1.1 200 OK\r\nX: ")
        while not site.closing.wait(0.02):
            request.wfile.write(b"x")

    link = check(site.add("/a", trickle), timeout=0.2)
    assert (link.status, link.code) == ("broken", "timed-out")


def test_an_answer_that_is_not_http_is_broken(site):
    assert (
        check(site.add("/a", lambda request: request.wfile.write(b"\x1b[2J\r\n\r\n") and None)).code == "bad-response"
    )


@pytest.mark.parametrize("per_host", [1, 3])
def test_a_host_gets_just_so_many_requests_at_once_even_through_redirects(site, per_host):
    together = threading.Barrier(per_host, timeout=20)
    inside, counts = [], []

    def counted(request):
        inside.append(request)
        together.wait()
        site.closing.wait(0.02)
        counts.append(len(inside))
        inside.remove(request)
        return 200

    targets = [site.add(f"/{n}", counted) for n in range(per_host * 2)]
    with running_site("127.0.0.2") as one, running_site("127.0.0.3") as other:
        urls = [(one, other)[n % 2].add(f"/{n}", (302, {"Location": url})) for n, url in enumerate(targets)]
        found = check_links(records_at(*urls), allow_private=True, per_host=per_host, timeout=30)
    assert found.counts["redirected"] == len(urls)
    assert max(counts) == per_host


def test_a_location_is_asked_once_and_names_all_its_records(site):
    url = site.add("/a", 200)
    text = f"erc:\nwhere: ark:/99999/a\nwhere: {url}\n\n:: ark:/99999/b\n_target: {url}\n"
    told = []
    found = check_links(kernel_rdf.parse(text), allow_private=True, on_link=told.append)
    assert found.links[0].records == (
        LinkedRecord("info:ark/99999/a", None, 1),
        LinkedRecord("info:ark/99999/b", None, 5),
    )
    assert (found.records, told, len(site.page_requests)) == (2, list(found.links), 1)


def test_a_resolver_address_that_no_record_states_is_not_checked(monkeypatch):
    asked = []

    def no_lookups(host, *_, **__):
        asked.append(host)
        raise socket.gaierror

    monkeypatch.setattr(socket, "getaddrinfo", no_lookups)
    found = check_links(kernel_rdf.Record(where="ark:/99999/fk4x"))
    assert (found.records, found.links, asked) == (1, (), [])


def test_a_certificate_is_checked_against_the_name(tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
    names = ["-addext", "subjectAltName=DNS:localhost", "-keyout", key, "-out", certificate]
    subprocess.run([require_program("openssl"), *request.split(), *names], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    resolve = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *rest, **named: resolve("127.0.0.1", *rest, **named))
    with running_site(tls=tls) as site:
        by_address = site.add("/a", 200)
        by_name = by_address.replace("127.0.0.1", "localhost")
        assert check(by_name).code == "tls-error"
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert (check(by_name).code, check(by_address).code) == ("ok", "tls-error")


def test_it_works_inside_a_running_loop(site):
    async def as_in_a_notebook():
        return check(site.add("/a", 200))

    assert asyncio.run(as_in_a_notebook()).status == "ok"


@pytest.mark.parametrize(
    "options",
    [{"timeout": 0}, {"timeout": float("nan")}, {"per_host": 0}, {"per_host": "2"}]
    + [{"delay": delay} for delay in (-1, float("nan"), float("inf"), "1")],
)
def test_wrong_options_are_refused(options):
    with pytest.raises(kernel_rdf.UsageError):
        check_links([], **options)


def test_a_path_is_not_records():
    with pytest.raises(kernel_rdf.UsageError, match="expected records"):
        check_links("books.anvl")
