"""Delays and pauses, on a clock that the tests own."""

import socket

import pytest

from kernel_rdf.links import check_links, hosts, robots
from tests.links.site import check, check_all, records_at, running_site

pytestmark = pytest.mark.usefixtures("clock")
NOON = "Mon, 01 Jan 2001 12:00:00 GMT"


def pages(site, count, answer=200):
    return [site.add(f"/{n}", answer) for n in range(count)]


@pytest.fixture
def named_pages(site, monkeypatch):
    """Four pages of the loopback site, under a name that does not show it."""
    resolve = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda _, *rest, **named: resolve("127.0.0.1", *rest, **named))
    return [url.replace("127.0.0.1", "library.test") for url in pages(site, 4)]


def test_every_request_to_a_host_waits_for_the_delay(site, clock):
    times = []
    for path, answer in {"/robots.txt": 404, "/a": (301, {"Location": "/b"}), "/b": 200}.items():
        site.add(path, lambda _, answer=answer: times.append(clock.now) or answer)
    assert check(site.origin + "/a", delay=3).status == "redirected"
    assert times == [0, 3, 6, 9]


@pytest.mark.parametrize("per_host", [1, 2, 8])
def test_requests_side_by_side_share_the_delay(site, clock, per_host):
    assert {link.status for link in check_all(*pages(site, 8), delay=100, per_host=per_host)} == {"ok"}
    assert clock.now == 800


def test_one_host_does_not_wait_for_another(site, clock):
    with running_site("127.0.0.2") as other:
        check_all(site.add("/a", 200), other.add("/a", 200), delay=5, ignore_robots=True)
    assert clock.now == 0


@pytest.mark.parametrize(("options", "seconds"), [({}, 2), ({"delay": 0}, 0)])
def test_a_host_is_paced_by_default(named_pages, clock, options, seconds):
    assert {link.status for link in check_all(*named_pages, **options)} == {"ok"}
    assert clock.now == seconds


def test_this_machine_is_not_paced_by_default(site, clock):
    check_all(*pages(site, 4))
    assert clock.now == 0


def test_no_time_is_spent_on_a_host_that_gets_no_request(named_pages, clock):
    assert {link.code for link in check_links(records_at(*named_pages)).links} == {"private-address"}
    assert clock.now == 0


@pytest.mark.parametrize(
    ("crawl_delay", "options", "seconds"),
    [
        ("2.5", {}, 2.5),
        ("2", {"delay": 0}, 2),
        ("2", {"delay": 30}, 30),
        ("86400", {}, robots.LONGEST_CRAWL_DELAY),
        ("2", {"ignore_robots": True}, 0),
        *((wrong, {"delay": 1}, 1) for wrong in ("soon", "-5", "nan", "inf")),
    ],
)
def test_crawl_delay_is_honoured_within_a_bound(site, clock, crawl_delay, options, seconds):
    site.add("/robots.txt", f"User-agent: other\nCrawl-delay: 7\n\nUser-agent: *\nCrawl-delay: {crawl_delay}".encode())
    check_all(*pages(site, 3), **options)
    assert clock.now == 3 * seconds


@pytest.mark.parametrize("status", [429, 503])
@pytest.mark.parametrize(
    ("headers", "seconds"),
    [
        ({"Retry-After": "20"}, 20),
        ({"Retry-After": "60"}, 60),
        ({"Retry-After": "Mon, 01 Jan 2001 12:00:20 GMT", "Date": NOON}, 20),
        ({"Retry-After": "Monday, 01-Jan-01 12:00:20 GMT", "Date": NOON}, 20),
        ({"Retry-After": "Mon Jan  1 12:00:20 2001", "Date": NOON}, 20),
    ],
)
def test_retry_after_is_waited_out(site, clock, status, headers, seconds):
    assert check(site.add("/a", lambda _: 200 if clock.now >= seconds else (status, headers))).status == "ok"
    assert (site.page_requests, clock.now) == ([("HEAD", "/a"), ("GET", "/a")], seconds)


@pytest.mark.parametrize(
    ("status", "headers", "seconds"),
    [(503, {"Retry-After": "5"}, 10), (429, {"Retry-After": "5"}, 10), (429, {}, 2), (503, {"Retry-After": NOON}, 0)],
)
def test_a_link_that_stays_busy_is_skipped_after_three_requests(site, clock, status, headers, seconds):
    link = check(site.add("/a", (status, headers)))
    assert (link.status, link.code, link.http_status) == ("skipped", "retry-later", status)
    assert (len(site.page_requests), clock.now) == (3, seconds)


@pytest.mark.parametrize("status", [429, 503])
@pytest.mark.parametrize("retry_after", ["61", "9" * 400, "Fri, 31 Dec 9999 23:59:59 GMT"], ids=["61", "huge", "date"])
def test_a_host_that_asks_for_a_long_pause_is_left_alone(site, clock, status, retry_after):
    links = check_all(*pages(site, 5, (status, {"Retry-After": retry_after})), per_host=1)
    assert {(link.status, link.code) for link in links} == {("skipped", "retry-later")}
    assert (links[0].http_status, len(site.page_requests), clock.now) == (status, 1, 0)


def test_a_host_that_stays_busy_is_given_up(site):
    links = check_all(*pages(site, 50, (503, {"Retry-After": "30"})), per_host=1)
    assert {link.code for link in links} == {"retry-later"}
    assert len(site.page_requests) == 3 * hosts.MOST_BUSY_LINKS


def test_busy_pages_here_and_there_do_not_hide_the_others(site):
    urls = [site.add(f"/{n}", 404 if n % 2 else (503, {"Retry-After": "30"})) for n in range(10)]
    assert [link.status for link in check_all(*urls, per_host=1)] == ["skipped", "broken"] * 5


def test_a_site_that_is_closed_for_repairs_gets_three_requests_in_all(site):
    closed = (503, {"Retry-After": "30"})
    site.add("/robots.txt", closed)
    assert {(link.status, link.code) for link in check_all(*pages(site, 20, closed))} == {("skipped", "retry-later")}
    assert site.requests == [("GET", "/robots.txt")] * 3


def test_a_busy_robots_txt_is_waited_for(site, clock):
    site.add("/robots.txt", lambda _: b"User-agent: *\nDisallow: /" if clock.now else (429, {"Retry-After": "5"}))
    assert check(site.add("/a", 200)).code == "robots-disallowed"
