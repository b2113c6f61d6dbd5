"""The classifier is a pure function. Requests go only to servers that these tests start."""

import socket

import pytest

from kernel_rdf.links import addresses, check_links
from kernel_rdf.links.addresses import is_public_address
from tests.links.site import records_at, running_site

NOT_PUBLIC = """
127.0.0.1 127.9.9.9 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 192.0.2.1 198.18.0.1
224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%lo fc00::1 fd12::1 fec0::1 ff02::1 ff0e::1 2001:db8::1
::ffff:127.0.0.1 ::ffff:10.0.0.1 ::127.0.0.1 ::ffff:0:7f00:1 64:ff9b::7f00:1 64:ff9b:1::1 2002:7f00:1:: 2001::1
"""


@pytest.mark.parametrize("address", NOT_PUBLIC.split())
def test_not_public(address):
    assert not is_public_address(address)


@pytest.mark.parametrize("address", ["172.32.0.1", "100.128.0.1", "2a00::1", "::ffff:172.32.0.1", "64:ff9b::ac20:1"])
def test_public(address):
    assert is_public_address(address)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "127.1", "2130706433", "0x7f000001", "[::ffff:127.0.0.1]"])
def test_loopback_is_skipped_however_it_is_spelled(site, host):
    site.add("/a", 200)
    found = check_links(records_at(f"http://{host}:{site.server_port}/a"))
    assert [(link.status, link.code) for link in found.links] == [("skipped", "private-address")]
    assert (site.requests, found.broken) == ([], ())


@pytest.fixture
def public_site(site, monkeypatch):
    """A site whose address alone passes for public."""
    monkeypatch.setattr(addresses, "is_public_address", lambda address: address == "127.0.0.1")
    return site


def test_the_guard_holds_after_a_redirect(public_site):
    with running_site("127.0.0.2") as private:
        inside = private.add("/inside", 200)
        records = records_at(public_site.add("/a", (302, {"Location": inside})))
        (link,) = check_links(records).links
        assert (link.status, link.code, link.final_url, private.requests) == ("skipped", "private-address", inside, [])
        assert check_links(records, allow_private=True).links[0].status == "redirected"


def test_the_guard_holds_after_a_redirect_of_robots_txt(public_site):
    with running_site("127.0.0.2") as private:
        public_site.add("/robots.txt", (302, {"Location": private.add("/rules", b"User-agent: *\nDisallow: /")}))
        records = records_at(public_site.add("/a", 200))
        assert (check_links(records).links[0].code, private.requests) == ("ok", [])
        assert check_links(records, allow_private=True).links[0].code == "robots-disallowed"


def resolving_to(monkeypatch, *answers):
    """Make each look-up of a name give the next list of addresses, and return the names that were asked for."""
    asked, resolve = [], socket.getaddrinfo

    def scripted(host, *rest, **named):
        asked.append(host)
        return [found for address in answers[len(asked) - 1] for found in resolve(address, *rest, **named)]

    monkeypatch.setattr(socket, "getaddrinfo", scripted)
    return asked


def test_the_connection_goes_to_the_address_that_was_checked(public_site, monkeypatch):
    name = f"localhost:{public_site.server_port}"
    public_site.add("/a", lambda request: 200 if request.headers["Host"] == name else 400)
    asked = resolving_to(monkeypatch, ["127.0.0.1"], ["127.0.0.1"])
    assert check_links(records_at(f"http://{name}/a")).links[0].status == "ok"
    assert asked == ["localhost"] * len(public_site.requests)


def test_one_private_address_among_several_is_enough(public_site, monkeypatch):
    resolving_to(monkeypatch, *[["127.0.0.1", "127.0.0.2"]] * 2)
    assert check_links(records_at(f"http://localhost:{public_site.server_port}/")).links[0].code == "private-address"


def test_the_next_address_is_tried_when_one_refuses(site, monkeypatch):
    site.add("/a", 200)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.2", site.server_port))
        resolving_to(monkeypatch, *[["127.0.0.2", "127.0.0.1"]] * 2)
        found = check_links(records_at(f"http://localhost:{site.server_port}/a"), allow_private=True)
    assert found.links[0].status == "ok"


def test_a_proxy_in_the_environment_is_not_used(site, monkeypatch):
    with running_site() as proxy:
        monkeypatch.setenv("http_proxy", proxy.origin)
        monkeypatch.setenv("no_proxy", "")
        assert check_links(records_at(site.add("/a", 200)), allow_private=True).links[0].status == "ok"
    assert proxy.requests == []
