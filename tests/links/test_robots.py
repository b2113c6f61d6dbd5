import gzip

import pytest

from kernel_rdf.links.robots import MOST_BYTES
from tests.links.site import check, check_all, running_site

ALL = b"User-agent: *\n"
KEEP_OUT = ALL + b"Disallow: /\n"


@pytest.mark.parametrize(
    ("rules", "allowed", "disallowed"),
    [
        (ALL + b"Disallow: /a", "/b /A /b/a", "/a /ab /a/b /a?x"),
        (ALL + b"Disallow:", "/ /a", ""),
        (b"Disallow: /\nUser-agent: other\nDisallow: /", "/a", ""),
        (KEEP_OUT + b"Allow: /open\nDisallow: /open/not", "/open/a /robots.txt", "/ /a /open/not"),
        (ALL + b"Disallow: /a\nAllow: /a", "/a", ""),
        (ALL + b"Disallow: /*.pdf$", "/a.pdf?x /a.pdfs", "/a.pdf /a/b.pdf"),
        (ALL + b"Disallow: /*?*id=", "/a /id=1", "/a?id=1 /?x&id=1"),
        (ALL + b"Disallow: /ark:/99999/", "/ark:/12345/a", "/ark:/99999/a"),
        (ALL + "Disallow: /café\nDisallow: /%7Ea\nDisallow: /b/c".encode(), "/b%2Fc", "/caf%C3%A9 /~a"),
        (KEEP_OUT + b"User-agent: Kernel-RDF\nDisallow: /a", "/b", "/a"),
        (KEEP_OUT + b"User-agent: kernel-rdf\nDisallow:", "/a", ""),
        (KEEP_OUT + b"User-agent: kernel-rdf-other\nUser-agent: rdf\nAllow: /", "", "/a"),
        (b"User-agent: kernel-rdf\nUser-agent: x\nDisallow: /a\nUser-agent: kernel-rdf\nDisallow: /b", "/c", "/a /b"),
        (b"\xef\xbb\xbfuser-agent: * # all\r\r# caf\xe9\rDISALLOW : /a # why\r", "/b", "/a"),
        (b"<!doctype html><title>Not found</title>\x00\xff", "/a", ""),
    ],
)
def test_the_rules(site, rules, allowed, disallowed):
    allowed, disallowed = allowed.split(), disallowed.split()
    urls = [site.add(path, 200) for path in allowed + disallowed]
    site.add("/robots.txt", rules)
    found = [(link.status, link.code) for link in check_all(*urls)]
    assert found == [("ok", "ok")] * len(allowed) + [("skipped", "robots-disallowed")] * len(disallowed)
    assert not {path for _, path in site.requests} & set(disallowed)


def test_it_is_read_first_and_once_for_each_origin(site):
    with running_site() as other_port:
        other_port.add("/robots.txt", KEEP_OUT)
        links = check_all(*(it.add(f"/{n}", 200) for it in (site, other_port) for n in range(6)), per_host=4)
    assert [link.status for link in links] == ["ok"] * 6 + ["skipped"] * 6
    assert [method for method, _ in site.requests] == ["GET"] + ["HEAD"] * 6
    assert other_port.requests == [("GET", "/robots.txt")]


def test_the_name_in_the_rules_is_the_name_that_is_sent(site):
    site.add("/robots.txt", lambda it: f"User-agent: {it.headers['User-Agent'].split('/')[0]}\nDisallow: /".encode())
    assert check(site.add("/a", 200)).code == "robots-disallowed"


def test_every_hop_needs_permission(site):
    with running_site("127.0.0.2") as other:
        for it in (site, other):
            it.add("/robots.txt", ALL + b"Disallow: /closed")
        ends = [it.add("/closed", 200) for it in (site, other)]
        links = check_all(*(site.add(f"/{n}", (302, {"Location": end})) for n, end in enumerate(ends)))
    assert [(link.code, link.final_url) for link in links] == [("robots-disallowed", end) for end in ends]
    assert "/closed" not in {path for _, path in site.requests + other.requests}


def test_it_can_be_ignored(site):
    site.add("/robots.txt", KEEP_OUT)
    assert check(site.add("/a", 404), ignore_robots=True).status == "broken"
    assert site.requests == [("HEAD", "/a"), ("GET", "/a")]


@pytest.mark.parametrize("status", [401, 403, 404, 410, 500, 502, 503])
def test_the_body_of_an_error_holds_no_rules(site, status):
    site.add("/robots.txt", lambda it: it.begin(status, {}) or (it.wfile.write(KEEP_OUT) and None))
    assert [link.status for link in check_all(site.add("/a", 200), site.add("/b", status))] == ["ok", "broken"]


@pytest.mark.parametrize(
    "answer",
    [None, b"\x1f\x8b not gzip", *((302, {"Location": to}) for to in ("/robots.txt", "file:///no/such/file"))],
)
def test_links_are_checked_when_it_cannot_be_read(site, answer):
    site.add("/robots.txt", answer)
    assert [link.status for link in check_all(site.add("/a", 200), site.add("/b", 404))] == ["ok", "broken"]


def test_a_silent_site_is_broken(site):
    for path in ("/robots.txt", "/a"):
        site.add(path, lambda _: site.closing.wait() and None)
    assert check(site.origin + "/a", timeout=0.05).code == "timed-out"


def test_five_redirects_are_followed_and_the_rules_are_for_the_first_origin(site):
    with running_site("127.0.0.2") as other:
        target = other.add("/rules", KEEP_OUT)
        for path in ("/1", "/2", "/3", "/4", "/robots.txt"):
            target = site.add(path, (301, {"Location": target}))
        links = check_all(site.add("/a", 200), other.add("/a", 200))
    assert [link.code for link in links] == ["robots-disallowed", "ok"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_only_whole_lines_within_the_size_limit_count(site, pack):
    last_lines = b"\nDisallow: /a\nDisallow: /"
    site.add("/robots.txt", pack(ALL.ljust(MOST_BYTES - len(last_lines), b"#") + last_lines + b"bc\nDisallow: /d\n"))
    assert [link.status for link in check_all(*(site.add(f"/{it}", 200) for it in "abd"))] == ["skipped", "ok", "ok"]


def test_an_endless_file_is_cut_off(site):
    def endless(request):
        request.begin(200, {})
        while not site.closing.is_set():
            request.wfile.write(KEEP_OUT + b"#" * 2**16 + b"\n")

    site.add("/robots.txt", endless)
    assert check(site.add("/a", 200), timeout=60).code == "robots-disallowed"
